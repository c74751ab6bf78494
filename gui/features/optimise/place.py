"""The tab that adds cameras."""

from pathlib import Path

from PySide6.QtGui import QKeySequence

from viewfield.gui.editor import Editor
from viewfield.gui.features.optimise.proposal import Proposal, ProposalTab
from viewfield.gui.inspector.fields import Choice, Number, Row, row
from viewfield.gui.inspector.options import OptionsForm
from viewfield.gui.workspace.folders import models_path
from viewfield.gui.workspace.stand_in import Marks
from viewfield.model import Camera
from viewfield.model.equipment.camera_models import templates
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.importing.catalogue import read_catalogue
from viewfield.model.importing.models_file import load_models
from viewfield.model.planning.place.models import cameras_of
from viewfield.model.planning.placing import PlaceOptions, place_cameras
from viewfield.model.planning.watch import Watch
from viewfield.model.units import LENGTH

_GOALS = (
    ("Fewest that do the job", "fewest"),
    ("Lowest price", "cheapest"),
    ("A number of cameras", "count"),
    ("A budget", "budget"),
)
_ANY_MODEL = "Any model"


class _FormValues(PlaceOptions, frozen=True, kw_only=True):
    like: str = ""


class PlaceTab(ProposalTab):
    label = "Place cameras"
    advice = (
        "Adds cameras until the requirements are met, and keeps those that are there. "
        "They go along walls and area borders, or only on the mounting places that you draw."
    )

    def __init__(self, editor: Editor) -> None:
        self.editor, self.document = editor, editor.document
        super().__init__(editor, OptionsForm("Placing", _FormValues(), self._rows))
        self.add_start_button("Draw mounting places", editor.commands.actions["tool.mount"].trigger)

    def _template_name(self, options: _FormValues) -> str:
        offered = templates(self.document.committed)
        if options.like in offered or options.like == _ANY_MODEL:
            return options.like
        return _ANY_MODEL if options.goal == "cheapest" else next(iter(offered))

    def _rows(self, options: _FormValues) -> list[Row]:
        names = tuple((name, name) for name in (_ANY_MODEL, *templates(self.document.committed)))
        action = self.editor.commands.actions["camera.models"]
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        amount = {
            "count": [row("Cameras", Number(("count",), whole=True))],
            "budget": [
                row("Budget", Number(("budget",)), tip="In the money of the cameras' prices.")
            ],
        }
        return [
            row(
                "Camera",
                Choice(("like",), names, read=self._template_name),
                tip=(
                    "Any model chooses among the scene's cameras, the generic models, your own and "
                    f"those of the catalogue that you have loaded ({shortcut})."
                ),
            ),
            row("Goal", Choice(("goal",), _GOALS)),
            *amount.get(options.goal, []),
            row(
                "Spacing", Number(("spacing",), LENGTH, "automatic"), tip="Between mounting points."
            ),
            row("Time limit", Number(("time_limit",), "s")),
        ]

    def run(self) -> None:
        document, options = self.document, self.form.value_as(PlaceOptions)
        scene, current, time = document.committed, document.result, document.time
        offered, name = templates(scene), self._template_name(self.form.value)
        own_models, catalogue = (
            models_path(self.editor.settings),
            self.editor.settings.value("catalogue"),
        )

        def any_model() -> list[Camera]:
            listed = read_catalogue(Path(str(catalogue))).models if catalogue else ()
            return [*offered.values(), *cameras_of((*load_models(own_models), *listed), scene)]

        def work(watch: Watch) -> Proposal:
            like = any_model() if name == _ANY_MODEL else offered[name]
            placed = place_cameras(scene, like, options, time=time, watch=watch)
            any_out_of_reach = any(blocks.any() for blocks in placed.out_of_reach.values())
            marks = (
                Marks("out of reach", placed.out_of_reach)
                if any_out_of_reach and not placed.met
                else None
            )
            return Proposal(
                placed.scene, evaluate_unchecked(placed.scene, current, time), placed.words, marks
            )

        axes = {"fewest": ("Cameras", False), "cheapest": ("Price", False)}
        axis = axes.get(options.goal, ("Requirement met", True))
        self.start(work, self.propose, axis)
