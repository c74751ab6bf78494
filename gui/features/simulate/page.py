"""The Simulate page: one run to watch, and many to compare."""

from functools import partial
from typing import Annotated

from msgspec import Meta
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from viewfield.gui.editor import Editor
from viewfield.gui.features.simulate.compare import CompareTab
from viewfield.gui.features.simulate.player import POLICY_NAMES, Player
from viewfield.gui.inspector.fields import Choice, Number, Row, row
from viewfield.gui.inspector.options import OptionsForm
from viewfield.gui.panels.drawer import Tabs
from viewfield.gui.panels.progress import TaskProgress
from viewfield.gui.widgets import flag_fault, plain_label, push_button, sentence
from viewfield.model import Scene
from viewfield.model.pan_tilt.fixed_aim import best_fixed_aim
from viewfield.model.pan_tilt.heads import swings
from viewfield.model.scene.outlines import Value
from viewfield.model.wording import percent

_FIRST_STEPS = (
    "Place entrances and drag flows between them. Then tick Motorised on cameras that swing."
)
_STOPPED = "Stopped. An edit, or another policy or seed, starts it again."


class WatchOptions(Value, frozen=True, kw_only=True):
    policy: str
    seed: Annotated[int, Meta(ge=0, le=2**31)]


def _rows(_options: WatchOptions) -> list[Row]:
    return [
        row(
            "Cameras follow",
            Choice(("policy",), tuple((text, key) for key, text in POLICY_NAMES.items())),
            tip="The paper's policy looks where most undetected people are expected. Look ahead "
            "prefers those who are unlikely to be seen later. The oracle knows where they are.",
        ),
        row("Seed", Number(("seed",), whole=True), tip="The same seed brings the same people."),
    ]


class WatchTab(QWidget):
    def __init__(self, editor: Editor, player: Player) -> None:
        super().__init__()
        self._editor, self._player = editor, player
        form = OptionsForm("Run", WatchOptions(policy=player.policy, seed=player.seed), _rows)
        self.status = plain_label(wrap=True)
        self._play_button = push_button("Play", editor.playback.toggle, "primary")
        self._aim_button = push_button("Apply the best fixed aim", self._aim_for_flows)
        draw = push_button("Draw flows", editor.commands.actions["tool.entrance"].trigger)
        buttons, right = QHBoxLayout(), QVBoxLayout()
        for widget in (
            self._play_button,
            draw,
            self._aim_button,
            TaskProgress(self._player.simulation.task),
        ):
            buttons.addWidget(widget)
        buttons.addStretch()
        right.setContentsMargins(8, 0, 8, 0)
        right.setSpacing(8)
        right.addLayout(buttons)
        right.addWidget(self.status)
        right.addStretch()
        form.beside(right, self)
        form.changed.connect(lambda: self._player.choose(form.value.policy, form.value.seed))
        running_changed = self._player.simulation.task.running_changed
        settled = editor.document.settled
        for signal in (self._player.changed, editor.playback.changed, running_changed, settled):
            signal.connect(self._describe)
        self._describe()

    def _describe(self) -> None:
        run, faults = self._player.run, self._player.faults
        if faults:
            text = " ".join(map(sentence, faults[:4]))
        elif run:
            text = f"In this whole run, {percent(run.missed)} of {run.people:,} people are never detected."
            if not any(map(swings, self._editor.document.committed.cameras)):
                text += " No camera swings: tick Motorised in a camera's inspector."
        elif self._editor.document.committed.has_flows:
            text = "Simulating…" if self._player.simulation.busy else _STOPPED
        else:
            text = _FIRST_STEPS
        self.status.setText(text)
        flag_fault(self.status, bool(faults))
        self._play_button.setText("Pause" if self._editor.playback.playing else "Play")
        self._play_button.setEnabled(run is not None)
        self._aim_button.setEnabled(run is not None)

    def _aim_for_flows(self) -> None:
        editor, scene = self._editor, self._editor.document.committed

        def done(aimed: Scene) -> None:
            if editor.document.committed is scene:
                editor.playback.seek(0)
                editor.document.attempt("Aim for the flows", aimed)
                editor.notice.tell("The cameras have the best fixed aim for these flows.")
            else:
                editor.notice.warn("The scene changed meanwhile, so no aim was applied.")

        editor.run_task("Finding the best fixed aim", partial(best_fixed_aim, scene), done)


def tabs(editor: Editor, player: Player) -> Tabs:
    return {"Watch": WatchTab(editor, player), "Compare": CompareTab(editor)}
