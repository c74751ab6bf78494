"""Fills an area with cameras or targets, as one undo step."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from viewfield.gui.inspector.fields import Choice, Number, Row, row
from viewfield.gui.inspector.options import OptionsForm
from viewfield.gui.widgets import plain_label, push_button
from viewfield.gui.workspace.workspace import Workspace
from viewfield.model import Result, Scene, replace
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.progress import Progress
from viewfield.model.studies.generator_options import GeneratorOptions
from viewfield.model.studies.generators import find_area
from viewfield.model.wording import counted

_NO_AREA = "There is no area to fill. Draw one with the Area tool (A), then come back here."
_GENERATORS = {
    "cameras": (
        "Cameras at random",
        "Scatters cameras over the area with random headings, never inside a solid.",
    ),
    "targets": (
        "Targets at random",
        "Scatters targets over the area, turned at random and clear of walls and solids.",
    ),
    "rows": (
        "Cameras in two rows",
        "Lays cameras along the area's two long sides, facing each other, as beside a road.",
    ),
    "grid": (
        "Cameras in a grid",
        "Lays cameras in a grid over the area, leaving out places in solids or outside it.",
    ),
}


def _rows(scene: Scene, recipe: GeneratorOptions) -> list[Row]:
    generators = tuple((title, key) for key, (title, _) in _GENERATORS.items())
    new = "A new circle" if recipe.make == "targets" else "A new camera"
    models = ((new, None), *((model.label, model.id) for model in recipe.templates(scene)))
    areas = tuple((area.label, area.id) for area in scene.monitored_areas)
    numbers = {
        "rows": [row("In each row", Number(("per_row",), whole=True))],
        "grid": [
            row(name, Number(("grid", n), whole=True)) for n, name in enumerate(("Rows", "Columns"))
        ],
    }
    random = [
        row("Count", Number(("count",), whole=True)),
        row("Seed", Number(("seed",), whole=True), tip="The same seed gives the same places."),
    ]
    return [
        row("Make", Choice(("make",), generators)),
        row("Copies of", Choice(("like",), models)),
        row("In area", Choice(("area",), areas or (("No area yet", None),))),
        *numbers.get(recipe.make, random),
    ]


class GenerateTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._document = workspace, workspace.document
        self.form = OptionsForm(
            "Generate", GeneratorOptions(), lambda r: _rows(self._document.committed, r)
        )
        self.status, self._add = plain_label(wrap=True), push_button("Add", self._start, "primary")
        right = QVBoxLayout()
        right.setContentsMargins(8, 4, 12, 0)
        right.setSpacing(10)
        right.addWidget(self.status)
        right.addWidget(self._add, 0, Qt.AlignmentFlag.AlignLeft)
        right.addStretch()
        self.form.beside(right, self)
        self.form.changed.connect(self._refresh)
        self._document.settled.connect(self._refresh)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        scene, recipe = self._document.committed, self.form.value
        areas = [area.id for area in scene.monitored_areas]
        if recipe.area not in areas:
            recipe = replace(recipe, area=find_area(scene, None).id if areas else None)
        if all(model.id != recipe.like for model in recipe.templates(scene)):
            recipe = replace(recipe, like=None)
        self.form.show_value(recipe)
        self.status.setText(_GENERATORS[recipe.make][1] if areas else _NO_AREA)
        self._add.setEnabled(bool(areas))

    def _start(self) -> None:
        document, recipe = self._document, self.form.value
        document.interrupt()
        before, previous, time = document.committed, document.result, document.time

        def work(progress: Progress) -> tuple[Scene, Result]:
            scene = recipe.apply(before)
            return scene, evaluate_unchecked(scene, previous, time, progress)

        def done(outcome: tuple[Scene, Result]) -> None:
            if document.committed is not before:
                document.refused.emit("Nothing was added, because the scene changed meanwhile.")
                return
            scene, result = outcome
            new = [item for id_, item in scene.items.items() if id_ not in before.items]
            what = counted(len(new), new[0].kind)
            document.adopt(f"Add {what}", scene, result)
            document.select(item.id for item in new)
            self._workspace.notice.tell(f"Added {what} as the group “{new[0].group}”")
            if recipe.make in ("cameras", "targets") and self.form.value == recipe:
                # With the same seed, the next Add would land on top of this one.
                self.form.show_value(replace(recipe, seed=(recipe.seed + 1) % 2**32))

        self._workspace.run_task("Generating", work, done)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
