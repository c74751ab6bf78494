"""The fields and rows in which a form is declared. A form is rebuilt only if its rows differ."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from PySide6.QtGui import QColor

from viewfield.gui.theme import Theme
from viewfield.gui.workspace.document import Document
from viewfield.model.scene import Item
from viewfield.model.scene.items import FieldPath, value_at, with_value

T = TypeVar("T", bound=Item)


@dataclass(frozen=True)
class Field:
    """One editable value of an object or of the scene.

    It is read and written at `path`, unless `read` or `write` is given. `name` is its accessible
    name, which is otherwise taken from its row. `run` is for an edit that reaches beyond the
    object: it is called once with the new value, and changes the document itself.
    """

    path: FieldPath
    read: Callable[[Any], Any] | None = field(default=None, kw_only=True, compare=False)
    write: Callable[[Any, Any], Any] | None = field(default=None, kw_only=True, compare=False)
    run: Callable[[Any], None] | None = field(default=None, kw_only=True, compare=False)
    name: str = field(default="", kw_only=True)

    def get(self, subject: Any) -> Any:
        return self.read(subject) if self.read else value_at(subject, self.path)

    def set(self, subject: Any, value: Any) -> Any:
        return self.write(subject, value) if self.write else with_value(subject, self.path, value)


@dataclass(frozen=True)
class Number(Field):
    """A number held in `unit`, and shown and typed in the scene's units.

    With `empty`, the value may be left out, and that word is shown. Shares are typed in %.
    """

    unit: str = ""
    empty: str = ""
    whole: bool = False
    prefix: str = ""
    money: bool = False


@dataclass(frozen=True)
class Text(Field):
    empty: str = ""


@dataclass(frozen=True)
class MultilineText(Field):
    """Text of several lines."""


@dataclass(frozen=True)
class Checkbox(Field):
    words: str = ""


@dataclass(frozen=True)
class Choice(Field):
    options: tuple[tuple[str, Any], ...] = ()


@dataclass(frozen=True)
class Automatic:
    """What a `Choice` may read in place of None, to show that option in other words."""

    words: str


@dataclass(frozen=True)
class Button(Field):
    """Pressing it calls `write`, or else runs the command whose id is `command`."""

    words: str = ""
    icon: str = ""
    command: str = ""


@dataclass(frozen=True)
class CameraSideView(Field):
    """A side view of the camera and the view height that `read` gives."""


@dataclass(frozen=True)
class PointList(Field):
    """A table of points."""

    pass


@dataclass(frozen=True)
class Remark(Field):
    """Read-only text that `read` gives."""


@dataclass(frozen=True)
class Results(Field):
    """The `ItemFigures` that `read` gives, with a bar whose classes take their colours from `ramp`."""

    ramp: Callable[[Theme], Sequence[QColor]] | None = field(default=None, compare=False)


@dataclass(frozen=True)
class Row:
    """A row with no label takes the full width. One with no fields is a heading.

    A heading that is `folded` hides the rows down to the next, until it is clicked.
    """

    label: str
    fields: tuple[Field, ...] = ()
    tip: str = ""
    folded: bool = False


@dataclass(frozen=True, kw_only=True)
class ItemForm(Generic[T]):
    """The inspector's rows for one kind of object.

    `rows` is given the object, the document, and whether it is the only one selected.
    `layout_key` gives whatever decides which rows an object has, such as the type of its outline.
    Rows are slow to build, so objects with equal keys share them. `results` leads the form of one.
    """

    rows: Callable[[T, Document, bool], list[Row]]
    layout_key: Callable[[T], Hashable]
    results: Callable[[Document], Results] | None = None


# The form of every kind of object, by `Item.kind`.
ItemForms = Mapping[str, ItemForm[Any]]


def row(label: str, *fields: Field, tip: str = "") -> Row:
    return Row(label, fields, tip)


def heading(label: str, folded: bool) -> Row:
    return Row(label, folded=folded)


def pair(
    path: FieldPath, prefixes: str, unit: str = "m", whole: bool = False
) -> tuple[Number, Number]:
    """Two numbers, such as x and y, held as a tuple at `path`. `prefixes` has a letter for each."""
    first, second = (
        Number((*path, index), unit, whole=whole, prefix=prefix)
        for index, prefix in enumerate(prefixes)
    )
    return first, second


def remove_button(path: FieldPath, words: str) -> Button:
    """A button that takes the entry at `path` out of its list."""
    *list_path, position = path
    assert isinstance(position, int)

    def remove(subject: Any, _: None) -> Any:
        entries = value_at(subject, tuple(list_path))
        return with_value(subject, tuple(list_path), entries[:position] + entries[position + 1 :])

    return Button(path, words, "delete", write=remove)
