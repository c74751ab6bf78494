"""Each part of a report as strips of a page."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from viewfield.gui.report import pictures
from viewfield.gui.report.pdf_tables import table_strips
from viewfield.gui.report.strips import (
    Strip,
    gap,
    keep_with_next,
    side_by_side,
    text_strips,
    total_height,
    with_background,
)
from viewfield.gui.report.text_styles import BODY, HEADING, MUTED, SECTION, SMALL, TITLE, TextStyle
from viewfield.gui.theme import LIGHT, mixed
from viewfield.model.reporting.parts import (
    Card,
    Facts,
    Heading,
    Part,
    Plan,
    Report,
    Section,
    Text,
    TextTable,
    Verdict,
)

_MIN_PLAN_HEIGHT = 260


def front_strips(report: Report, width: int, height: int) -> list[Strip]:
    """Lay out the front page. The plan shrinks so that everything fits on it."""
    title = [*text_strips(report.subtitle, BODY._replace(colour=LIGHT.accent), width)]
    title += [
        *text_strips(report.title, TITLE if len(report.title) < 80 else SECTION, width),
        gap(14),
    ]
    words = _strips_of_parts(
        [part for part in report.front if not isinstance(part, Plan)], width, height
    )
    room = int(height - total_height([*title, *words])) - 16
    return title + _strips_of_parts(report.front, width, max(room, _MIN_PLAN_HEIGHT))


def section_strips(section: Section, width: int, height: int) -> list[Strip]:
    title = keep_with_next([*text_strips(section.title, SECTION, width), gap(6)])
    return [*title, *_strips_of_parts(section.parts, width, height * 2 // 5), gap(16)]


def _strips_of_parts(parts: Sequence[Part], width: int, max_picture_height: int) -> list[Strip]:
    return [strip for part in parts for strip in _strips_of_part(part, width, max_picture_height)]


def _strips_of_part(part: Part, width: int, max_picture_height: int) -> list[Strip]:
    match part:
        case Text(words, quiet):
            return keep_with_next([*text_strips(words, MUTED if quiet else BODY, width), gap(6)])
        case Heading(words):
            return keep_with_next([*text_strips(words, HEADING, width), gap(4)])
        case Verdict():
            return [*_verdict_strips(part, width), gap(14)]
        case Facts():
            return [*_fact_strips(part, width), gap(6)]
        case TextTable():
            return [*table_strips(part, width), gap(16)]
        case Card(parts):
            *body, last = _strips_of_parts(parts, width, max_picture_height)
            return [
                *keep_with_next(body[:-1]),
                Strip(body[-1].height, body[-1].paint),
                last,
                gap(8),
            ]
        case _:
            height = min(pictures.figure_height(part, width), max_picture_height)
            paint = partial(pictures.paint_figure, picture=part, width=width, height=height)
            return [Strip(height, paint), gap(14 if isinstance(part, Plan) else 8)]


def _verdict_strips(verdict: Verdict, width: int) -> list[Strip]:
    colour = {True: LIGHT.good, False: LIGHT.bad, None: LIGHT.muted}[verdict.met]
    words = text_strips(verdict.words, TextStyle(20, True, colour), width - 40, 20)
    words += [
        line for reason in verdict.reasons for line in text_strips(reason, BODY, width - 40, 20)
    ]

    def paint_background(painter: QPainter, height: float) -> None:
        # Each strip runs a little under the next, so that no seam shows.
        painter.fillRect(QRectF(0, 0, width, height + 1), mixed(LIGHT.panel, colour, 0.08))
        painter.fillRect(QRectF(0, 0, 4, height + 1), QColor(colour))

    return with_background([gap(10), *words, gap(12)], paint_background)


def _fact_strips(facts: Facts, width: int) -> list[Strip]:
    step, strips = width / facts.columns, []
    value = TextStyle(26, True) if facts.large else BODY
    while (
        facts.large
        and value.size > 12
        and max(value.width(fact.value) for fact in facts.facts) > step - 12
    ):
        value = value._replace(size=value.size - 2)
    for first in range(0, len(facts.facts), facts.columns):
        row = facts.facts[first : first + facts.columns]
        styles = (BODY, value, SMALL) if facts.large else (SMALL, value)
        for style, texts in zip(styles, zip(*row, strict=True), strict=False):
            cells = [
                text_strips(text, style, step - 10, column * step)
                for column, text in enumerate(texts)
            ]
            strips += keep_with_next(side_by_side(cells))
        strips.append(gap(10 if facts.large else 4))
    return strips
