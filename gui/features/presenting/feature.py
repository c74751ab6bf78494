"""The Present menu."""

from collections.abc import Iterator
from functools import partial

from viewfield.gui.editor import Editor
from viewfield.gui.features.presenting.presentation import Presentation
from viewfield.gui.features.presenting.views import save_view
from viewfield.gui.panels.drawer import Page, Tabs
from viewfield.gui.workspace.commands import Command, Menu, Submenu
from viewfield.model.scene import layouts

_PAGE_ID = "views"
_VIEWS_TAB, _ALTERNATIVES_TAB = 0, 1


def install(editor: Editor) -> None:
    document, add = editor.document, editor.commands.add
    presentation = Presentation(editor)
    show_tab = partial(editor.drawer.open, _PAGE_ID)

    def build_page() -> Tabs:
        from viewfield.gui.features.presenting.page import tabs

        return tabs(editor)

    def use(name: str) -> None:
        document.attempt(f"Use {name}", layouts.with_active_layout(document.committed, name))

    def use_next() -> None:
        if document.attempt("Switch layout", layouts.with_next_layout(document.committed)):
            editor.notice.tell(layouts.layout_caption(document.committed))

    def choices() -> Iterator[Command]:
        for layout in layouts.layouts(document.committed):
            used = layout.name == layouts.layout_name(document.committed)
            yield Command(
                "layouts.use", layout.name, partial(use, layout.name), checked=partial(bool, used)
            )

    editor.add_below_canvas(presentation)
    editor.drawer.add(Page(_PAGE_ID, "Views and alternatives", build_page))
    add(
        Menu.PRESENT,
        0,
        Command(
            "present.toggle", "Present", presentation.toggle, "F5", "present", while_presenting=True
        ),
    )
    add(
        Menu.PRESENT,
        0,
        Command("views.save", "Save this view", partial(save_view, editor), "Ctrl+B"),
        Command("views.show", "Views…", partial(show_tab, _VIEWS_TAB)),
        order=2,
    )
    add(
        Menu.PRESENT,
        1,
        Command("layouts.show", "Alternatives…", partial(show_tab, _ALTERNATIVES_TAB)),
        Submenu("Use layout", choices),
        Command(
            "layouts.next",
            "Next layout",
            use_next,
            "Y",
            enabled=lambda: len(layouts.layouts(document.committed)) > 1,
            while_presenting=True,
        ),
    )
