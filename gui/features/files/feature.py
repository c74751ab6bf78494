"""The File menu's commands for scenes, and the units that a scene is shown in."""

from collections.abc import Iterator
from functools import cache, partial
from typing import TYPE_CHECKING

from viewfield.gui.editor import Editor
from viewfield.gui.workspace.commands import Command, Menu, Submenu
from viewfield.model.editing.new_scenes import usual_camera_shape
from viewfield.model.scene.items import with_value

if TYPE_CHECKING:
    from viewfield.gui.features.files.new_dialog import NewDialog


def install(editor: Editor) -> None:
    document = editor.document
    _add_file_commands(editor)
    document.opened.connect(
        lambda: editor.toolbox.prefer("camera", usual_camera_shape(document.committed))
    )
    editor.files.new()
    _add_choice_of_lengths(editor)


def _add_file_commands(editor: Editor) -> None:
    files, add = editor.files, editor.commands.add
    command = partial(Command, keeps_outline=True)

    @cache
    def new_dialog() -> "NewDialog":
        from viewfield.gui.features.files.new_dialog import NewDialog

        return NewDialog(editor)

    def recent_files() -> Iterator[Command]:
        for path in files.recent:
            yield command("file.recent", f"{path.name} — {path.parent}", partial(files.open, path))

    add(
        Menu.FILE,
        0,
        command("file.new", "New…", lambda: new_dialog().offer(), "Ctrl+N", "new"),
        command("file.blank", "New blank scene", files.new, "Ctrl+Shift+N"),
        command("file.open", "Open…", files.choose_and_open, "Ctrl+O", "open"),
        Submenu("Open recent", recent_files),
        command("file.samples", "Samples…", lambda: new_dialog().offer()),
    )
    add(
        Menu.FILE,
        1,
        command("file.save", "Save", files.save, "Ctrl+S", "save", while_presenting=True),
        command("file.save_as", "Save as…", files.save_as, "Ctrl+Shift+S"),
    )
    add(Menu.FILE, 9, command("file.quit", "Quit", editor.window.close, "Ctrl+Q"))


def _add_choice_of_lengths(editor: Editor) -> None:
    """Add View > Feet and inches. Wherever the lengths are changed, new scenes follow."""
    document = editor.document
    last_seen = document.committed.units.lengths

    def in_feet() -> bool:
        return document.committed.units.lengths == "ft"

    def toggle() -> None:
        label, lengths = ("Show in metres", "m") if in_feet() else ("Show in feet", "ft")
        document.attempt(label, with_value(document.committed, ("units", "lengths"), lengths))

    def note_lengths(remember: bool) -> None:
        nonlocal last_seen
        lengths = document.committed.units.lengths
        if remember and lengths != last_seen:
            editor.files.prefer_lengths(lengths)
        last_seen = lengths

    editor.commands.add(
        Menu.VIEW, 4, Command("units.feet", "Feet and inches", toggle, checked=in_feet)
    )
    document.opened.connect(partial(note_lengths, remember=False))
    document.undo_changed.connect(partial(note_lengths, remember=True))
