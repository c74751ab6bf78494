"""Two cameras that are counted as two, but share one point of view and one fate."""

from viewfield.model.coverage.jobs import Subject
from viewfield.model.on_site.conditions import Conditions
from viewfield.model.problems.base import Condition, Loss, camera_names
from viewfield.model.scene import Scene

# In metres, in plan.
LEAST_SPACING = 1.0


def _add(conditions: Conditions, subject: Subject, scene: Scene) -> Conditions:
    return conditions._replace(spacing=LEAST_SPACING)


def _advice(loss: Loss) -> str:
    return (
        f"One thing can block or break {camera_names(loss.cameras)} at once. "
        f"Mount them more than {loss.scene.units.length(LEAST_SPACING, 1, trim=True)} apart."
    )


SIDE_BY_SIDE = Condition("side_by_side", _add, lambda _: "cameras side by side", _advice)
