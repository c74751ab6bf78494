"""The Analyse menu, and the pages under the canvas that it opens."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from viewfield.gui.features.presenting.commands import PAGE as PRESENT_PAGE
from viewfield.gui.panels.drawer import Tabs
from viewfield.gui.workspace.commands import Command, Entry

if TYPE_CHECKING:
    from viewfield.gui.window import Window


class Page(NamedTuple):
    """`module`, under `viewfield.gui`, has `tabs(window)`, and is loaded when first opened."""

    name: str
    keys: str
    icon: str
    module: str


PAGES = (
    Page("Tables", "Ctrl+T", "table", "panels.tables"),
    Page("Timeline", "Ctrl+L", "timeline", "features.timeline.page"),
    Page("Failures", "Ctrl+F", "failures", "features.failures.page"),
    Page("Optimise", "Ctrl+P", "optimise", "features.optimise.page"),
    Page("Simulate", "Ctrl+G", "simulate", "features.simulate.page"),
    Page("Studies", "Ctrl+U", "studies", "features.studies.sweeps"),
)


def page_builders(window: "Window") -> dict[str, Callable[[], Tabs]]:
    def build(page: Page) -> Tabs:
        return import_module(f"viewfield.gui.{page.module}").tabs(window)

    presenting = Page(PRESENT_PAGE, "", "", "features.presenting.page")
    return {page.name: partial(build, page) for page in (*PAGES, presenting)}


def analyse_entries(window: "Window") -> list[Entry]:
    drawer, playback = window.drawer, window.playback

    def opener(page: Page) -> Command:
        toggle = partial(drawer.toggle, page.name)
        return Command(
            page.name, toggle, page.keys, page.icon, None, lambda: drawer.showing == page.name, True
        )

    def clock(text: str, run: Callable[[], object], keys: str) -> Command:
        return Command(text, run, keys, enabled=lambda: playback.duration, harmless=True)

    def skip(seconds: float) -> None:
        playback.seek(window.document.time + seconds * playback.speed)

    return [
        *map(opener, PAGES),
        None,
        clock("Play or pause", playback.toggle, "K"),
        clock("Step back", partial(skip, -0.1), ","),
        clock("Step forward", partial(skip, 0.1), "."),
        clock("Back to the start", partial(playback.seek, 0), "Home"),
    ]
