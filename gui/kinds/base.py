"""What the editor must know about a kind of object."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from viewfield.gui.canvas.frame import Appearance
from viewfield.gui.inspector.fields import ItemForm
from viewfield.gui.tools.catalogue import Family
from viewfield.model.scene import Item

T = TypeVar("T", bound=Item)


@dataclass(frozen=True, kw_only=True)
class EditorKind(Generic[T]):
    """How the editor lists, draws, inspects and creates the objects of one class of the model.

    `icon` gives the name of a file in resources/icons, without its suffix.
    """

    item_type: type[T]
    icon: Callable[[T], str]
    appearance: Appearance[T]
    form: ItemForm[T]
    tools: tuple[Family, ...]
