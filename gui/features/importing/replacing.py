"""Replace plan: read a new revision, confirm the remembered choices, and show what changed."""

from pathlib import Path

from viewfield.gui.canvas.layers.underlay import prepare_underlays
from viewfield.gui.editor import Editor
from viewfield.gui.features.importing.drawing_dialog import DrawingDialog
from viewfield.gui.features.importing.revision_review import RevisionReview
from viewfield.model import Result
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.importing.drawing import Choices, Drawing
from viewfield.model.importing.revising.remembered import read_revision, remembered_choices
from viewfield.model.importing.revising.replacing import Revision, replace_plan
from viewfield.model.progress import Progress, part_of


def start_replacing(editor: Editor, path: Path) -> None:
    scene, storey = editor.document.committed, editor.document.storey

    def read(progress: Progress) -> tuple[Drawing, Choices]:
        drawing = read_revision(path, scene, storey, None, progress)
        return drawing, remembered_choices(scene, storey, drawing)

    def ask(found: tuple[Drawing, Choices]) -> None:
        theme = editor.canvas.look.theme
        dialog = DrawingDialog(editor.window, found[0], theme, scene.units, found[1])
        if dialog.exec():
            _replace(editor, storey, dialog.drawing, dialog.choices)
        dialog.deleteLater()

    editor.run_task("Reading", read, ask)


def _replace(editor: Editor, storey: str, drawing: Drawing, choices: Choices) -> None:
    document = editor.document
    document.interrupt()
    scene, before, time = document.committed, document.result, document.time
    if storey not in before.storeys:
        return

    def work(progress: Progress) -> tuple[Revision, Result]:
        revision = replace_plan(scene, storey, drawing, choices, part_of(progress, 0, 3))
        prepare_underlays(revision.scene, part_of(progress, 1, 3))
        return revision, evaluate_unchecked(revision.scene, before, time, part_of(progress, 2, 3))

    def done(outcome: tuple[Revision, Result]) -> None:
        if document.committed is not scene:
            _replace(editor, storey, drawing, choices)
            return
        revision, result = outcome
        document.go_to(storey)
        document.adopt("Replace plan", revision.scene, result)
        editor.canvas.use(RevisionReview(editor, revision))

    editor.run_task("Replacing the plan", work, done)
