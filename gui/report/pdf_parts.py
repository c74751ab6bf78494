"""Each part of a report as strips of a page."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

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
    FRONT_TITLE,
    CameraPicture,
    Card,
    Cover,
    Facts,
    Heading,
    Part,
    Picture,
    Plan,
    Plans,
    Report,
    Section,
    SiteOverview,
    Text,
    TextTable,
    Verdict,
)

_MIN_PLAN_HEIGHT = 220
_COVER_TITLE, _COVER_TEXT, _COVER_INDENT = TextStyle(40, True), TextStyle(14), 130
_LOGO_SIZE = QSizeF(240, 84)


def cover_strips(report: Report, cover: Cover, width: int, height: int) -> list[Strip]:
    """Lay out the cover, with the project's details at its foot."""
    top = [Strip(_LOGO_SIZE.height(), partial(_paint_logo, logo=cover.logo))] if cover.logo else []
    top += [gap(130 - total_height(top)), *_title_strips(report, _COVER_TITLE, width), gap(10)]
    details = []
    for fact in cover.facts:
        name = text_strips(fact.name, _COVER_TEXT._replace(colour=LIGHT.muted), _COVER_INDENT)
        value = text_strips(fact.value, _COVER_TEXT, width - _COVER_INDENT, _COVER_INDENT)
        details += [gap(10), *side_by_side([name, value])]
    room = height - total_height([*top, *details])
    if cover.overview and room > _MIN_PLAN_HEIGHT:
        top.append(_picture_strip(cover.overview, width, int(min(room - 20, 0.72 * width))))
    spare = max(height - total_height([*top, *details]), 0)
    return [*top, gap(min(spare, 36)), *details]


def _paint_logo(painter: QPainter, logo: bytes) -> None:
    image = QImage.fromData(logo)
    size = QSizeF(image.size()).scaled(_LOGO_SIZE, Qt.AspectRatioMode.KeepAspectRatio)
    painter.drawImage(QRectF(0, 0, size.width(), size.height()), image)


def _title_strips(report: Report, style: TextStyle, width: int) -> list[Strip]:
    subtitle = TextStyle(max(style.size * 2 // 5, BODY.size), colour=LIGHT.accent)
    return [
        *text_strips(report.subtitle, subtitle, width),
        *text_strips(report.title, style if len(report.title) < 80 else SECTION, width),
        gap(14),
    ]


def front_strips(report: Report, width: int, height: int) -> list[Strip]:
    """Lay out the front page. The plan shrinks so that everything fits on it."""
    title = _title_strips(report, TITLE, width)
    if report.cover:
        title = [*text_strips(FRONT_TITLE, SECTION, width), gap(6)]
    body = _strips_of_parts(report.front, width, height)
    excess = total_height([*title, *body]) - height
    return title + [
        strip.resized(max(int(strip.height - excess), _MIN_PLAN_HEIGHT))
        if strip.resized and excess > 0
        else strip
        for strip in body
    ]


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
                replace(body[-1], keeps_with_next=False),
                last,
                gap(8),
            ]
        case _:
            height = min(pictures.figure_height(part, width), max_picture_height)
            strips = [_picture_strip(part, width, height), gap(12 if isinstance(part, Plan) else 8)]
            # A map with pins stays with the table that explains them.
            return keep_with_next(strips) if isinstance(part, Plan) and part.pins else strips


def _picture_strip(picture: Picture, width: int, height: int) -> Strip:
    paint = partial(pictures.paint_figure, picture=picture, width=width, height=height)
    flexible = isinstance(picture, Plan | Plans | SiteOverview | CameraPicture)
    resized = partial(_picture_strip, picture, width) if flexible else None
    return Strip(height, paint, resized=resized)


def _verdict_strips(verdict: Verdict, width: int) -> list[Strip]:
    colour = {True: LIGHT.good, False: LIGHT.bad, None: LIGHT.muted}[verdict.met]
    colour = LIGHT.amber if verdict.amber else colour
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
