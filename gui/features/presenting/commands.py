"""The Present menu."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from viewfield.gui.features.presenting.views import save_view
from viewfield.gui.workspace.commands import Command, Entry, Submenu
from viewfield.model.editing import layouts

if TYPE_CHECKING:
    from viewfield.gui.window import Window

PAGE = "Views and alternatives"


def present_entries(window: "Window") -> list[Entry]:
    document = window.document

    def show_tab(number: int) -> None:
        window.drawer.open(PAGE)
        window.drawer.pages[PAGE].setCurrentIndex(number)

    def use(name: str) -> None:
        document.attempt(f"Use {name}", layouts.using(document.committed, name))

    def use_next() -> None:
        if document.attempt("Switch layout", layouts.using_next(document.committed)):
            window.notice.tell(f"Layout: {document.committed.layout}")

    def choices() -> Iterator[Command]:
        for layout in layouts.layouts(document.committed):
            used = layout.name == layouts.layout_name(document.committed)
            yield Command(layout.name, partial(use, layout.name), checked=partial(bool, used))

    return [
        Command("Present", window.presentation.toggle, "F5", "present"),
        Command(
            "Camera's view",
            window.eye.toggle,
            "I",
            checked=lambda: not window.eye.isHidden(),
            harmless=True,
        ),
        Command("Save this view", partial(save_view, window), "Ctrl+B"),
        Command("Views…", partial(show_tab, 0)),
        None,
        Command("Alternatives…", partial(show_tab, 1)),
        Submenu("Use layout", choices),
        Command(
            "Next layout",
            use_next,
            "Y",
            enabled=lambda: len(layouts.layouts(document.committed)) > 1,
        ),
    ]
