"""Guides a half-made design of a real site from its plan to its report."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from viewfield.gui.editor import Editor
from viewfield.gui.features.next_steps.bar import Offer, StepBar
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.editing.design_steps import Step, is_half_made_site, next_step, steps_done
from viewfield.model.requirements.base import Check

_TITLES: dict[Step, str] = {
    "scale": "Scale",
    "walls": "Walls",
    "areas": "Areas",
    "cameras": "Cameras",
    "report": "Report",
}
_SETTING = "next_steps"


def install(editor: Editor) -> None:
    guide = Guide(editor)
    editor.add_below_canvas(guide.bar)
    toggle = Command("show.steps", "Next steps", guide.toggle, checked=lambda: guide.wanted)
    editor.commands.add(Menu.VIEW, 4, toggle)


class Guide:
    """Shows the bar from when a site is seen half made until its report has been exported."""

    def __init__(self, editor: Editor) -> None:
        self._editor, self._document = editor, editor.document
        self.bar = StepBar(_TITLES, lambda step: self._offer(step).run(), self.toggle)
        self.wanted = editor.settings.value(_SETTING, "shown") == "shown"
        self._guiding = self._reported = False
        # The width that each plan had when first seen. One that has another has been scaled.
        self._first_widths: dict[str, float] = {}
        self._document.opened.connect(self._restart)
        self._document.settled.connect(self._refresh)
        self._document.storey_changed.connect(self._refresh)
        editor.summary.review.changed.connect(self._refresh)
        editor.exported.connect(self._note_export)
        self._refresh()

    def toggle(self) -> None:
        self.wanted = not self.wanted
        self._editor.settings.setValue(_SETTING, "shown" if self.wanted else "hidden")
        self._refresh()
        self._editor.commands.refresh()

    def _restart(self) -> None:
        self._guiding = self._reported = False
        self._first_widths.clear()
        self._refresh()

    def _note_export(self, path: Path) -> None:
        if path.suffix.lower() in (".pdf", ".html") and self._document.committed.cameras:
            self._reported = True
            self._refresh()

    def _refresh(self) -> None:
        self._guiding = self._guiding or is_half_made_site(self._document.committed)
        # Each storey goes through the steps on its own.
        scene = self._document.storey_result.scene
        resized = {
            plan.id
            for plan in self._document.committed.underlays
            if self._first_widths.setdefault(plan.id, plan.outline.size[0]) != plan.outline.size[0]
        }
        unmet = [check for check in self._document.result.checks if not check.met]
        # What fails only in the dark would turn the report's verdict red as well.
        review = self._editor.summary.review.value
        is_reviewed = review and review.result.scene is self._document.result.scene
        dark = review.night_failures if review and is_reviewed else []
        scaled = not resized.isdisjoint(scene.items)
        done = steps_done(scene, scaled, bool(unmet or dark), self._reported)
        step = next_step(done)
        if step == "cameras" and scene.cameras:
            self.bar.show_steps(done, step, self._offer_to_show(unmet or dark, not unmet))
        elif step:
            self.bar.show_steps(done, step, self._offer(step))
        self.bar.setVisible(bool(self.wanted and self._guiding and step))

    def _offer_to_show(self, unmet: list[Check], at_night: bool) -> Offer:
        """Name the first unmet requirement, and lead to its area and to the table of them all."""
        first = unmet[0]

        def show() -> None:
            self._document.select([first.subject] if first.subject else [])
            self._editor.summary.verdict.clicked.emit()

        more = f" and {len(unmet) - 1:,} more" * (len(unmet) > 1)
        advice = " ".join(
            f"Not met {'at night' if at_night else 'yet'}: “{first.label}”{more}.".split()
        )
        return Offer("Show what is unmet", advice, show)

    def _offer(self, step: Step) -> Offer:
        has_plan = bool(self._document.storey_result.scene.underlays)

        def command(id_: str) -> Callable[[], None]:
            return partial(self._editor.commands.trigger, id_)

        def tool(family: str, icon: str = "") -> Callable[[], None]:
            return partial(self._editor.toolbox.take_up, family, icon)

        match step:
            case "scale" if has_plan:
                advice = "Drag along a length that you know, and type it."
                return Offer("Set the scale", advice, command("plan.calibrate"))
            case "scale":
                advice = "Or drop one here. With no plan, go on to Walls."
                return Offer("Import a plan…", advice, command("import.choose"))
            case "walls" if self._document.storey_result.scene.underlays:
                advice = "Or trace them yourself with the Wall tool (W)."
                return Offer("Find walls", advice, command("plan.find_walls"))
            case "walls":
                return Offer("Draw walls", "Click from corner to corner.", tool("wall", "wall"))
            case "areas":
                advice = "Choose a job, then click a room or a door."
                return Offer("Mark areas", advice, tool("area", "rectangle"))
            case "cameras" if has_jobs(self._document.storey_result.scene):
                advice = "Or click a wall with the Camera tool (C)."
                return Offer("Place cameras", advice, command("optimise.place"))
            case "cameras":
                advice = "Click a wall, or let Analyse > Optimise place them."
                return Offer("Add cameras", advice, tool("camera"))
            case "report":
                advice = "When the design is ready, write it up for the client."
                return Offer("Export report…", advice, command("export.report"))
