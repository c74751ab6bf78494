"""The tab that adds cameras."""

import dataclasses
from collections.abc import Callable
from pathlib import Path
from time import monotonic

from PySide6.QtGui import QKeySequence

from viewfield.gui.editor import Editor
from viewfield.gui.features.optimise.proposal import Proposal, ProposalTab
from viewfield.gui.features.optimise.shortlist import ShortlistDialog
from viewfield.gui.inspector.fields import Choice, Number, Remark, Row, row
from viewfield.gui.inspector.options import OptionsForm
from viewfield.gui.widgets import sentence
from viewfield.gui.workspace.folders import models_path
from viewfield.gui.workspace.stand_in import Marks
from viewfield.model import PlaceResult, Scene, SceneError, replace
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.equipment.camera_models import (
    GENERIC_MODELS,
    CameraModel,
    models_in_use,
    templates,
)
from viewfield.model.evaluation.evaluator import evaluate_unchecked, with_walks_found
from viewfield.model.importing.catalogue import read_catalogue
from viewfield.model.importing.models_file import load_models
from viewfield.model.planning.mending import mend_problems
from viewfield.model.planning.place.models import cameras_of
from viewfield.model.planning.placing import PlaceOptions, place_cameras
from viewfield.model.planning.watch import Watch
from viewfield.model.progress import no_progress
from viewfield.model.units import LENGTH
from viewfield.model.wording import listed

_GOALS = (
    ("Fewest that do the job", "fewest"),
    ("Lowest price", "cheapest"),
    ("A number of cameras", "count"),
    ("A budget", "budget"),
)
_ANY_MODEL, _SHORTLIST = "Any model", "Ticked models"
# What is ticked at first: a fixed lens for rooms, and a varifocal one for doors and gates.
_USUAL_MODELS = "Generic dome", "Generic bullet"
# In seconds: the least time between two layouts that are shown while the search runs.
_SHOWING_INTERVAL = 1.0


class _FormValues(PlaceOptions, frozen=True, kw_only=True):
    like: str = ""


class PlaceTab(ProposalTab):
    label = "Place cameras"
    advice = (
        "Adds cameras until the requirements are met with no problem, and keeps those that are "
        "there. They go on walls, ceilings or new poles, or only on the mounting places that you draw."
    )

    def __init__(self, editor: Editor) -> None:
        self.editor, self.document = editor, editor.document
        self._ticked = [model for model in GENERIC_MODELS if model.name in _USUAL_MODELS]
        super().__init__(editor, OptionsForm("Placing", _FormValues(), self._rows))
        self.add_start_button("Tick models…", self._tick_models)
        self.add_start_button("Draw mounting places", editor.commands.actions["tool.mount"].trigger)

    def _template_name(self, options: _FormValues) -> str:
        scene = self.document.committed
        if options.like in (*templates(scene), _ANY_MODEL, _SHORTLIST):
            return options.like
        if options.goal == "cheapest":
            return _ANY_MODEL
        return _SHORTLIST if has_jobs(scene) and not scene.cameras else next(iter(templates(scene)))

    def _rows(self, options: _FormValues) -> list[Row]:
        choices = (_ANY_MODEL, _SHORTLIST, *templates(self.document.committed))
        action = self.editor.commands.actions["camera.models"]
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        amount = {
            "count": [row("Cameras", Number(("count",), whole=True))],
            "budget": [
                row("Budget", Number(("budget",)), tip="In the money of the cameras' prices.")
            ],
        }
        ticked = Remark(("ticked",), read=lambda _: listed([m.name for m in self._ticked], "model"))
        return [
            row(
                "Camera",
                Choice(
                    ("like",), tuple(zip(choices, choices, strict=True)), read=self._template_name
                ),
                tip=(
                    "Any model chooses among the scene's cameras, the generic models, your own and "
                    f"those of the catalogue that you have loaded ({shortcut})."
                ),
            ),
            *([row(" ", ticked)] if self._template_name(options) == _SHORTLIST else []),
            row("Goal", Choice(("goal",), _GOALS)),
            *amount.get(options.goal, []),
            row(
                "Spacing", Number(("spacing",), LENGTH, "automatic"), tip="Between mounting points."
            ),
            row("Time limit", Number(("time_limit",), "s")),
        ]

    def _listed_models(self) -> Callable[[], list[CameraModel]]:
        """A function, for any thread, that reads the user's own models and their catalogue."""
        own, catalogue = models_path(self.editor.settings), self.editor.settings.value("catalogue")
        return lambda: [
            *load_models(own),
            *(read_catalogue(Path(str(catalogue))).models if catalogue else ()),
        ]

    def _tick_models(self) -> None:
        try:
            own = self.document.waiting.run_on_thread("Reading the models", self._listed_models())
        except SceneError as error:
            self.document.refused.emit(sentence(str(error)))
            own = []
        models = [*models_in_use(self.document.committed), *own, *GENERIC_MODELS]
        dialog = ShortlistDialog(self, list({m.name: m for m in models}.values()), self._ticked)
        if dialog.exec():
            self._ticked = dialog.ticked
            self.form.show_value(replace(self.form.value, like=_SHORTLIST))
        dialog.deleteLater()

    def run(self) -> None:
        scene, options = self.document.committed, self.form.value_as(PlaceOptions)
        offered, name = templates(scene), self._template_name(self.form.value)
        listed_models, ticked, time = self._listed_models(), self._ticked, self.document.time

        def place(watch: Watch) -> PlaceResult:
            if name == _ANY_MODEL:
                like = [*offered.values(), *cameras_of(listed_models(), scene)]
            else:
                like = cameras_of(ticked, scene) if name == _SHORTLIST else [offered[name]]
            return place_cameras(scene, like, options, time=time, watch=watch)

        axes = {"fewest": ("Cameras", False), "cheapest": ("Price", False)}
        self._search(place, axes.get(options.goal, ("Requirement met", True)))

    def mend(self) -> None:
        scene, time, limit = self.document.committed, self.document.time, self.form.value.time_limit
        self._search(
            lambda watch: mend_problems(scene, (), limit, time=time, watch=watch),
            ("Cameras", False),
        )

    def _search(self, search: Callable[[Watch], PlaceResult], axis: tuple[str, bool]) -> None:
        current, time, due = self.document.result, self.document.time, 0.0

        def show(scene: Callable[[], Scene]) -> None:
            nonlocal due
            if (began := monotonic()) >= due:
                self.best_so_far = with_walks_found(
                    evaluate_unchecked(scene(), current, time), no_progress
                )
                # Showing a layout takes no more than a tenth of the search's time.
                due = monotonic() + max(_SHOWING_INTERVAL, 10 * (monotonic() - began))

        def work(watch: Watch) -> Proposal:
            placed = search(dataclasses.replace(watch, found=show))
            is_out_of_reach = not placed.met and any(
                each.any() for each in placed.out_of_reach.values()
            )
            marks = Marks("out of reach", placed.out_of_reach) if is_out_of_reach else None
            result = evaluate_unchecked(placed.scene, current, time)
            return Proposal(placed.scene, result, placed.words, marks)

        self.start(work, self.propose, axis)
