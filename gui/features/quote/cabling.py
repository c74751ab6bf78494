"""The switches, the cable runs, and what is wrong with them."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from viewfield.gui.features.quote.tab import QuoteTab
from viewfield.gui.panels.tables import TableView
from viewfield.gui.widgets import push_button
from viewfield.gui.workspace.workspace import Workspace
from viewfield.model.installation import tables
from viewfield.model.installation.quote import Quote
from viewfield.model.wording import counted


class CablingTab(QuoteTab):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Cabling")
        trigger = workspace.commands.trigger
        self._connect = push_button("Connect cameras", partial(trigger, "network.connect"), "small")
        self.header.addWidget(push_button("Add a switch", partial(trigger, "tool.switch"), "small"))
        self.header.addWidget(self._connect)
        self._problems, self._switches, self._cables = views = [
            TableView(name) for name in ("Problems", "Switches", "Cables")
        ]
        for view in views:
            view.chosen.connect(self.select)
        left, both = QVBoxLayout(), QHBoxLayout()
        left.addWidget(self._problems)
        left.addWidget(self._switches)
        both.setSpacing(12)
        both.addLayout(left, 1)
        both.addWidget(self._cables, 1)
        self.column.addLayout(both, 1)
        self.column.setContentsMargins(0, 6, 0, 0)
        self.setLayout(self.column)

    def show_quote(self, quote: Quote) -> None:
        self._problems.show_table(tables.problem_table(quote))
        self._switches.show_table(tables.switch_table(quote))
        self._cables.show_table(tables.cable_table(quote))
        self._problems.setVisible(bool(quote.problems))
        self._switches.setVisible(bool(quote.loads))
        self._connect.setEnabled(bool(quote.loads))
        if not quote.loads:
            found = "Add a switch to the plan, and then connect the cameras to it."
        elif quote.problems:
            found = f"{counted(len(quote.problems), 'problem')}."
        else:
            found = "No run is too long, and no switch is overloaded."
        self.say(f"{found} {tables.uncabled_words(quote)}".strip(), fault=bool(quote.problems))
