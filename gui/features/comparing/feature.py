"""The command that writes one page on what has changed since an earlier file."""

from functools import partial

from viewfield.gui.editor import Editor
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model import load
from viewfield.model.progress import Progress


def install(editor: Editor) -> None:
    editor.commands.add(
        Menu.FILE, 3, Command("export.compare", "Compare with…", partial(_compare, editor))
    )


def _compare(editor: Editor) -> None:
    earlier = editor.files.ask_open("Compare with an earlier design", "Scenes (*.json)")
    path = earlier and editor.files.ask_save(
        "Save the comparison", "PDF (*.pdf)", ".pdf", " changes"
    )
    if not (earlier and path):
        return
    scene = editor.document.committed

    def write(progress: Progress) -> None:
        from viewfield.gui.report.pdf import write_comparison

        write_comparison(load(earlier), scene, f"“{earlier.stem}”", path, progress)

    editor.export(path, write)
