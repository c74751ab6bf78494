"""Drawing the way that a target goes."""

from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.tools.base import PICK_REACH
from viewfield.gui.tools.paths import PathTool
from viewfield.model import Target
from viewfield.model.editing import picking, routes


class RouteTool(PathTool):
    """Draws a route from the target that is clicked, or from anywhere for a selected target."""

    label = "Draw route"
    first_hint = "Click the target that is to move. With one selected, click where it starts."

    def reset(self) -> None:
        super().reset()
        self._target: Target | None = None

    def build_item(self, points: list[complex]) -> Target | None:
        if self._target is None or len(set(points)) < 2:
            return None
        return routes.with_route(self._target, points)

    def press(self, pointer: Pointer) -> None:
        if self.points:
            super().press(pointer)
            return
        clicked = picking.item_at(self.site, pointer.point, self.to_metres(PICK_REACH))
        shown = next(
            (
                candidate
                for candidate in (clicked, *self.document.shown)
                if isinstance(candidate, Target)
            ),
            None,
        )
        if shown is None:
            self.document.refused.emit("A route belongs to a target. Click one, or draw one (T).")
            return
        self._target = next(
            target for target in self.document.committed.targets if target.id == shown.id
        )
        self.add_point(shown.point if shown is clicked else self.snap(pointer))
