"""Each part of a report as strips of a page."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from viewfield.gui.report import pictures
from viewfield.gui.report.lettering import BODY, HEADING, QUIET, SECTION, SMALL, TITLE, Style
from viewfield.gui.report.pdf_tables import table_strips
from viewfield.gui.report.strips import Strip, backed, beside, gap, height_of, lines, tied
from viewfield.gui.theme import LIGHT, mixed
from viewfield.model.reporting.parts import (
    Card,
    Facts,
    Heading,
    Listing,
    Part,
    Plan,
    Report,
    Section,
    Text,
    Verdict,
)

_LEAST_PLAN = 260


def front_strips(report: Report, width: int, height: int) -> list[Strip]:
    """The plan shrinks to keep all of it on one page."""
    title = [*lines(report.subtitle, BODY._replace(colour=LIGHT.accent), width)]
    title += [*lines(report.title, TITLE if len(report.title) < 80 else SECTION, width), gap(14)]
    words = _all([part for part in report.front if not isinstance(part, Plan)], width, height)
    room = int(height - height_of([*title, *words])) - 16
    return title + _all(report.front, width, max(room, _LEAST_PLAN))


def section_strips(section: Section, width: int, height: int) -> list[Strip]:
    title = tied([*lines(section.title, SECTION, width), gap(6)])
    return [*title, *_all(section.parts, width, height * 2 // 5), gap(16)]


def _all(parts: Sequence[Part], width: int, tallest: int) -> list[Strip]:
    return [strip for part in parts for strip in _strips(part, width, tallest)]


def _strips(part: Part, width: int, tallest: int) -> list[Strip]:
    match part:
        case Text(words, quiet):
            return tied([*lines(words, QUIET if quiet else BODY, width), gap(6)])
        case Heading(words):
            return tied([*lines(words, HEADING, width), gap(4)])
        case Verdict():
            return [*_verdict(part, width), gap(14)]
        case Facts():
            return [*_facts(part, width), gap(6)]
        case Listing():
            return [*table_strips(part, width), gap(16)]
        case Card(parts):
            *body, last = _all(parts, width, tallest)
            return [*tied(body[:-1]), Strip(body[-1].height, body[-1].paint), last, gap(8)]
        case _:
            height = min(pictures.height_of(part, width), tallest)
            paint = partial(pictures.paint_figure, picture=part, width=width, height=height)
            return [Strip(height, paint), gap(14 if isinstance(part, Plan) else 8)]


def _verdict(verdict: Verdict, width: int) -> list[Strip]:
    colour = {True: LIGHT.good, False: LIGHT.bad, None: LIGHT.muted}[verdict.met]
    words = lines(verdict.words, Style(20, True, colour), width - 40, 20)
    words += [line for reason in verdict.reasons for line in lines(reason, BODY, width - 40, 20)]

    def ground(painter: QPainter, height: float) -> None:
        # Each strip runs a little under the next, so that no seam shows.
        painter.fillRect(QRectF(0, 0, width, height + 1), mixed(LIGHT.panel, colour, 0.08))
        painter.fillRect(QRectF(0, 0, 4, height + 1), QColor(colour))

    return backed([gap(10), *words, gap(12)], ground)


def _facts(facts: Facts, width: int) -> list[Strip]:
    step, strips = width / facts.columns, []
    value = Style(26, True) if facts.large else BODY
    while (
        facts.large
        and value.size > 12
        and max(value.width(f.value) for f in facts.facts) > step - 12
    ):
        value = value._replace(size=value.size - 2)
    for first in range(0, len(facts.facts), facts.columns):
        row = facts.facts[first : first + facts.columns]
        styles = (BODY, value, SMALL) if facts.large else (SMALL, value)
        for style, texts in zip(styles, zip(*row, strict=True), strict=False):
            cells = [lines(text, style, step - 10, n * step) for n, text in enumerate(texts)]
            strips += tied(beside(cells))
        strips.append(gap(10 if facts.large else 4))
    return strips
