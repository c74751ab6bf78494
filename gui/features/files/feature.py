"""The File menu's commands for scenes."""

from collections.abc import Iterator
from functools import partial

from viewfield.gui.workspace.commands import Command, Menu, Submenu
from viewfield.gui.workspace.workspace import Workspace
from viewfield.model.formats.samples import SAMPLES


def install(workspace: Workspace) -> None:
    files, add = workspace.files, workspace.commands.add
    command = partial(Command, keeps_outline=True)

    def recent_files() -> Iterator[Command]:
        for path in files.recent:
            yield command("file.recent", f"{path.name} — {path.parent}", partial(files.open, path))

    def samples() -> Iterator[Command]:
        for name, title in SAMPLES.items():
            yield command("file.sample", title, partial(files.open_sample, name))

    add(
        Menu.FILE,
        0,
        command("file.new", "New", files.new, "Ctrl+N", "new"),
        command("file.open", "Open…", files.choose_and_open, "Ctrl+O", "open"),
        Submenu("Open recent", recent_files),
        Submenu("Samples", samples),
    )
    add(
        Menu.FILE,
        1,
        command("file.save", "Save", files.save, "Ctrl+S", "save", while_presenting=True),
        command("file.save_as", "Save as…", files.save_as, "Ctrl+Shift+S"),
    )
    add(Menu.FILE, 9, command("file.quit", "Quit", workspace.window.close, "Ctrl+Q"))
