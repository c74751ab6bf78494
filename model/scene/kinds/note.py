"""Notes and dimension lines."""

from viewfield.model.scene.kinds.base import Body
from viewfield.model.scene.outlines import Circle, Line


class Note(Body, frozen=True, kw_only=True):
    """Words about the place at its `position`; with a line for its outline, a dimension."""

    kind = "note"
    plural = "notes"
    is_symbol = True

    outline: Circle | Line = Circle(0.05)
    text: str = ""
