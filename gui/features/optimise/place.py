"""The tab that adds cameras."""

from PySide6.QtGui import QKeySequence

from viewfield.gui.editor import Editor
from viewfield.gui.features.optimise.proposal import Proposal, ProposalTab
from viewfield.gui.inspector.fields import Choice, Number, Row, row
from viewfield.gui.inspector.options import OptionsForm
from viewfield.gui.workspace.stand_in import Marks
from viewfield.model.coverage.evaluator import result_of
from viewfield.model.editing.models import templates
from viewfield.model.planning.placing import Placing, place
from viewfield.model.planning.watch import Watch

_GOALS = (
    ("Fewest that do the job", "fewest"),
    ("A number of cameras", "count"),
    ("A budget", "budget"),
)


class Options(Placing, frozen=True, kw_only=True):
    like: str = ""


class PlaceTab(ProposalTab):
    label = "Place cameras"
    advice = (
        "Adds cameras until the areas' requirements are met, and keeps those that are there. "
        "They go along walls and area borders, or only on the mounting places that you draw."
    )

    def __init__(self, editor: Editor) -> None:
        self.editor, self.document = editor, editor.document
        super().__init__(editor, OptionsForm("Placing", Options(), self._rows))
        self.offer("Draw mounting places", editor.commands.actions["tool.mount"].trigger)

    def _like(self, options: Options) -> str:
        offered = templates(self.document.committed)
        return options.like if options.like in offered else next(iter(offered))

    def _rows(self, options: Options) -> list[Row]:
        names = tuple((name, name) for name in templates(self.document.committed))
        action = self.editor.commands.actions["camera.models"]
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        amount = {
            "count": [row("Cameras", Number(("count",), whole=True))],
            "budget": [
                row("Budget", Number(("budget",)), tip="In the money of the camera's price.")
            ],
        }
        return [
            row(
                "Camera",
                Choice(("like",), names, read=self._like),
                tip=(
                    f"For a model from a catalogue, put one in the scene ({shortcut}) and switch it off."
                ),
            ),
            row("Goal", Choice(("goal",), _GOALS)),
            *amount.get(options.goal, []),
            row("Spacing", Number(("spacing",), "m", "automatic"), tip="Between mounting points."),
            row("Time limit", Number(("time_limit",), "s")),
        ]

    def run(self) -> None:
        document, options = self.document, self.form.value_as(Placing)
        scene, now, time = document.committed, document.result, document.time
        like = templates(scene)[self._like(self.form.value)]

        def work(watch: Watch) -> Proposal:
            placed = place(scene, like, options, time=time, watch=watch)
            beyond = any(blocks.any() for blocks in placed.out_of_reach.values())
            marks = (
                Marks("out of reach", placed.out_of_reach) if beyond and not placed.met else None
            )
            return Proposal(placed.scene, result_of(placed.scene, now, time), placed.words, marks)

        axis = ("Cameras", False) if options.goal == "fewest" else ("Requirement met", True)
        self.start(work, self.propose, axis)
