"""The line below the canvas that names the steps of a design and says what to do next."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QToolButton

from viewfield.gui.widgets import icon_button, plain_label, push_button
from viewfield.model.editing.design_steps import Step


class Offer(NamedTuple):
    """How to take a step: the words on its button, a sentence of advice, and what it runs."""

    action: str
    advice: str
    run: Callable[[], object]


class StepBar(QFrame):
    """A button for each step, then advice on the next one. Any step can be taken at any time."""

    def __init__(
        self, titles: dict[Step, str], take: Callable[[Step], object], dismiss: Callable[[], None]
    ) -> None:
        super().__init__()
        self.setObjectName("steps")
        self._titles = titles
        self._run: Callable[[], object] = lambda: None
        self._buttons: dict[Step, QToolButton] = {}
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 2, 6, 2)
        layout.setSpacing(2)
        for step, title in titles.items():
            if self._buttons:
                layout.addWidget(plain_label("›", "muted"))
            button = self._buttons[step] = QToolButton()
            button.setAccessibleName(f"{title} step")
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.clicked.connect(partial(lambda step, _=False: take(step), step))
            layout.addWidget(button)
        self.action = push_button("", lambda: self._run(), "small")
        self.advice = plain_label(role="muted")
        self.advice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout.addSpacing(14)
        layout.addWidget(self.action)
        layout.addSpacing(6)
        layout.addWidget(self.advice, 1)
        layout.addWidget(icon_button("close", "Hide the next steps", dismiss))

    def show_steps(self, done: dict[Step, bool], step: Step, offer: Offer) -> None:
        """Tick the steps that are done, mark `step` as the next, and offer a way to take it."""
        self._run = offer.run
        self.action.setText(offer.action)
        self.advice.setText(offer.advice)
        for each, button in self._buttons.items():
            button.setText("✓ " * done[each] + self._titles[each])
            button.setProperty("next", each == step)
            button.style().polish(button)
