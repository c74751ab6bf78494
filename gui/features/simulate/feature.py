"""Declares the Simulate page."""

from viewfield.gui.editor import Editor
from viewfield.gui.features.simulate import PAGE_ID
from viewfield.gui.features.simulate.player import POLICY_NAMES, Player
from viewfield.gui.panels.drawer import Page, Tabs
from viewfield.gui.widgets import sentence
from viewfield.model.summaries.key_figures import missed_figure


def install(editor: Editor) -> None:
    player = Player(editor.canvas, editor.playback)

    def report_faults() -> None:
        if player.faults and editor.drawer.showing != PAGE_ID:
            editor.notice.tell(sentence(player.faults[0]), lasting=True)

    def show_missed() -> None:
        run, policy = player.run, POLICY_NAMES[player.policy]
        editor.summary.show_simulated(
            missed_figure(run.missed, run.people, policy) if run else None
        )

    def build_page() -> Tabs:
        from viewfield.gui.features.simulate.page import tabs

        return tabs(editor, player)

    editor.add_page(Page(PAGE_ID, "Simulate", build_page), "Ctrl+G", "simulate")
    editor.transport.offer(
        editor.commands.actions[f"page.{PAGE_ID}"], lambda: editor.document.scene.has_flows
    )
    editor.simulated_run = lambda: player.run if player.simulation.up_to_date else None
    player.simulation.changed.connect(report_faults)
    player.simulation.changed.connect(show_missed)
