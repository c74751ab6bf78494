"""The tab that re-aims cameras."""

from viewfield.gui.editor import Editor
from viewfield.gui.features.optimise.proposal import Proposal, ProposalTab
from viewfield.gui.inspector.fields import Checkbox, Choice, Number, Row, row
from viewfield.gui.inspector.options import OptionsForm
from viewfield.model import Camera
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.planning.aiming import AimOptions, AimResult, aim_cameras
from viewfield.model.planning.comparison import compare_methods, comparison_table
from viewfield.model.planning.watch import Watch
from viewfield.model.tables import Table
from viewfield.model.wording import counted, percent

_OBJECTIVES = {"aqm": "Floor quality (AQM)", "coverage": "Floor covered", "etv": "Targets (ETV)"}
_METHODS = ("best", "greedy", "pseudo-greedy", "genetic")


class _FormValues(AimOptions, frozen=True, kw_only=True):
    selected_only: bool = False


def _rows(options: _FormValues, has_requirements: bool) -> list[Row]:
    ignore = row(
        "",
        Checkbox(("ignore_requirements",), "Ignore the requirements"),
        tip="Otherwise Best breaks no requirement, makes no problem, and puts right what it can.",
    )
    genetic = [
        row("Chromosomes", Number(("chromosomes",), whole=True)),
        row("Generations", Number(("generations",), whole=True)),
        row("Crossover", Number(("crossover",), "%")),
        row("Mutation", Number(("mutation",), "%")),
    ]
    sectors = row("Sectors", Number(("sectors",), whole=True), tip="Headings that a camera tries.")
    return [
        row("Improve", Choice(("objective",), tuple((v, k) for k, v in _OBJECTIVES.items()))),
        row(
            "Method",
            Choice(("method",), tuple((name.capitalize(), name) for name in _METHODS)),
            tip="Best also tunes tilt, and zoom for jobs. The other three are the Quality paper's.",
        ),
        row("", Checkbox(("selected_only",), "Only the selected cameras")),
        *([ignore] if options.method == "best" and has_requirements else []),
        *([] if options.method == "best" else [sectors]),
        *(genetic if options.method == "genetic" else []),
        row("Seed", Number(("seed",), whole=True), tip="The same seed gives the same result."),
    ]


class AimTab(ProposalTab):
    label = "Optimise aims"
    advice = "Turns the cameras where they stand. Nothing changes until you apply the proposal."

    def __init__(self, editor: Editor) -> None:
        def rows(options: _FormValues) -> list[Row]:
            return _rows(options, bool(editor.document.result.checks))

        super().__init__(editor, OptionsForm("Aiming", _FormValues(), rows))
        self._compared: dict[str, Proposal] = {}
        self.add_start_button("Compare methods", self.compare)
        self.table.chosen.connect(lambda name: self._propose_method(name, self.table.table))

    def run(self) -> None:
        self._start(comparing=False)

    def compare(self) -> None:
        self._start(comparing=True)

    def _start(self, comparing: bool) -> None:
        document, options = self.document, self.form.value_as(AimOptions)
        scene, current, time = document.committed, document.result, document.time
        selected_ids = [item.id for item in document.selected if isinstance(item, Camera)]
        cameras = selected_ids if self.form.value.selected_only else None
        title = _OBJECTIVES[options.objective]

        def proposal(aimed: AimResult) -> Proposal:
            turned = sum(a != b for a, b in zip(scene.cameras, aimed.scene.cameras, strict=True))
            summary = (
                f"{title}: from {percent(aimed.before)} to {percent(aimed.after)}, "
                f"by turning {counted(turned, 'camera')}."
            )
            summary = summary if turned else "No better aims were found."
            result = evaluate_unchecked(aimed.scene, current, time)
            summary = " ".join(filter(None, [summary, aimed.warning, *aimed.notes]))
            return Proposal(aimed.scene, result, summary, warns=bool(aimed.broken))

        def run_method(watch: Watch) -> Proposal:
            return proposal(aim_cameras(scene, options, cameras=cameras, time=time, watch=watch))

        def run_all_methods(watch: Watch) -> tuple[dict[str, Proposal], Table]:
            found = compare_methods(scene, options, cameras=cameras, time=time, watch=watch)
            return {name: proposal(aimed) for name, aimed in found}, comparison_table(
                found, options.objective
            )

        def show_comparison(outcome: tuple[dict[str, Proposal], Table]) -> None:
            self._compared, table = outcome
            self._propose_method(list(self._compared)[-1], table)

        if comparing:
            self.start(run_all_methods, show_comparison, (title, True))
        else:
            self.start(run_method, self.propose, (title, True))

    def _propose_method(self, name: str, table: Table) -> None:
        if found := self._compared.get(name):
            summary = f"{name.capitalize()}. {found.summary} Click a row to see another method."
            self.propose(found._replace(summary=summary), table)
