"""A PDF is a column of strips. A page may end between two strips, never within one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtGui import QPainter

from viewfield.gui.report.text_styles import TextStyle

_MAX_SHRINKAGE = 0.35


@dataclass(frozen=True)
class Strip:
    """A horizontal slice of a page, `height` pixels tall.

    `heading` is repeated above it if it starts a page. A picture that may be made smaller, so as
    to stay on its page, has a `resized` that gives it at another height.
    """

    height: float
    paint: Callable[[QPainter], None] | None = None
    keeps_with_next: bool = False
    heading: Sequence["Strip"] = ()
    resized: Callable[[int], "Strip"] | None = None


def gap(height: float) -> Strip:
    return Strip(height)


def total_height(strips: Iterable[Strip]) -> float:
    return sum(strip.height for strip in strips)


def keep_with_next(strips: Iterable[Strip]) -> list[Strip]:
    """Keep these strips on one page with each other and with the strip that follows."""
    return [replace(strip, keeps_with_next=True) for strip in strips]


def text_strips(text: str, style: TextStyle, width: float, left: float = 0) -> list[Strip]:
    """Wrap text, and make a strip of each line."""
    return [
        Strip(style.leading, partial(style.write, x=left, top=0, line=line))
        for line in style.wrapped(text, width)
    ]


def side_by_side(columns: Sequence[Sequence[Strip]]) -> list[Strip]:
    """Join columns of lines into full-width strips, line by line."""

    def joined(parts: list[Strip]) -> Strip:
        return Strip(max(part.height for part in parts), partial(_paint_all, parts))

    count = max(map(len, columns))
    return [
        joined([column[index] for column in columns if index < len(column)])
        for index in range(count)
    ]


def with_background(
    strips: Iterable[Strip], paint_background: Callable[[QPainter, float], None]
) -> list[Strip]:
    """Call `paint_background` behind each strip, with the strip's height."""

    def paint(strip: Strip, painter: QPainter) -> None:
        paint_background(painter, strip.height)
        _paint_all([strip], painter)

    return [replace(strip, paint=partial(paint, strip)) for strip in strips]


def _paint_all(strips: Iterable[Strip], painter: QPainter) -> None:
    for strip in strips:
        if strip.paint:
            strip.paint(painter)


def _shrunk_to(group: Sequence[Strip], room: float) -> Sequence[Strip]:
    """The group with a picture made smaller, if that is enough to fit it into `room`."""
    excess = total_height(group) - room
    for index, strip in enumerate(group):
        if strip.resized and 0 < excess <= strip.height * _MAX_SHRINKAGE:
            smaller = strip.resized(int(strip.height - excess))
            return [*group[:index], smaller, *group[index + 1 :]]
    return group


def paginate(strips: Sequence[Strip], height: float) -> list[list[Strip]]:
    """Split strips into pages. Strips that keep together are parted only if no page can hold them."""
    pages: list[list[Strip]] = [[]]
    used = 0.0
    ends = [
        index
        for index, strip in enumerate(strips, 1)
        if not strip.keeps_with_next or index == len(strips)
    ]
    for start, end in zip([0, *ends], ends, strict=False):
        group = _shrunk_to(strips[start:end], height - used)
        needed = total = total_height(group)
        for strip in group:
            heading = strip.heading if total_height(strip.heading) < height / 3 else ()
            fits_on_a_page = total <= height - total_height(heading)
            if used + (needed if fits_on_a_page else strip.height) > height:
                if not (strip.paint or strip.keeps_with_next):
                    continue
                pages.append(list(heading))
                used = total_height(heading)
            pages[-1].append(strip)
            used, needed = used + strip.height, needed - strip.height
    return pages
