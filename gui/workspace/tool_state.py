"""What the workspace needs to know about the tool in use."""

from typing import Protocol


class ToolState(Protocol):
    @property
    def busy(self) -> bool:
        """Whether any gesture, such as a drag, is in progress."""

    @property
    def has_open_outline(self) -> bool:
        """Whether an outline is being clicked out point by point."""
