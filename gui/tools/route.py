"""Drawing the way that a target goes."""

from viewfield.gui.canvas.interaction import Pointer
from viewfield.gui.tools.base import PICK_REACH
from viewfield.gui.tools.paths import PathTool
from viewfield.model import Target
from viewfield.model.editing import picking, routes


class RouteTool(PathTool):
    """It starts on a target, which then sets off from where it stands, or anywhere for a selected one."""

    label = "Draw route"
    first_hint = "Click the target that is to move. With one selected, click where it starts."

    def reset(self) -> None:
        super().reset()
        self._target: Target | None = None

    def item(self, points: list[complex]) -> Target | None:
        if self._target is None or len(set(points)) < 2:
            return None
        return routes.with_route(self._target, points)

    def press(self, pointer: Pointer) -> None:
        if self.points:
            super().press(pointer)
            return
        under = picking.item_at(self.site, pointer.point, self.pixels(PICK_REACH))
        shown = next((i for i in (under, *self.document.shown) if isinstance(i, Target)), None)
        if shown is None:
            self.document.refused.emit("A route belongs to a target. Click one, or draw one (T).")
            return
        self._target = next(t for t in self.document.committed.targets if t.id == shown.id)
        self.add_point(shown.point if shown is under else self.snapped(pointer))
