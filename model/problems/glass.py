"""Infrared that is thrown back by a window or a glass wall."""

from viewfield.model.coverage.jobs import Subject
from viewfield.model.on_site.conditions import Conditions
from viewfield.model.problems.base import Condition, Loss, camera_names
from viewfield.model.scene import Scene


def _add(conditions: Conditions, subject: Subject, scene: Scene) -> Conditions:
    return conditions._replace(no_glass=scene.settings.night)


def _advice(loss: Loss) -> str:
    return (
        f"Glass throws back the infrared of {camera_names(loss.cameras)}. "
        "Mount a camera on the other side of it."
    )


GLASS = Condition("glass", _add, lambda _: "seen through glass at night", _advice)
