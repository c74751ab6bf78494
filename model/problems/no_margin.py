"""A job that holds only if a camera is aimed better than a fitter can aim it."""

from viewfield.model.coverage.jobs import Subject
from viewfield.model.on_site.conditions import Conditions
from viewfield.model.problems.base import Condition, Loss, camera_names
from viewfield.model.scene import Scene


def _add(conditions: Conditions, subject: Subject, scene: Scene) -> Conditions:
    return conditions._replace(margin=scene.settings.aim_tolerance)


def _advice(loss: Loss) -> str:
    return (
        f"It lies at the edge of the picture of {camera_names(loss.cameras)}, and a fitter may aim "
        f"{loss.scene.settings.aim_tolerance:g}° off. Aim nearer to its middle, or widen the view."
    )


NO_MARGIN = Condition("no_margin", _add, lambda _: "no margin for aiming", _advice)
