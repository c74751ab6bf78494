"""A PDF is a column of strips. A page may end between two strips, never within one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtGui import QPainter

from viewfield.gui.report.lettering import Style


@dataclass(frozen=True)
class Strip:
    """`kept` ties it to the next strip. `heading` goes above it if it starts a page."""

    height: float
    paint: Callable[[QPainter], None] | None = None
    kept: bool = False
    heading: Sequence["Strip"] = ()


def gap(height: float) -> Strip:
    return Strip(height)


def height_of(strips: Iterable[Strip]) -> float:
    return sum(strip.height for strip in strips)


def tied(strips: Iterable[Strip]) -> list[Strip]:
    """Kept with each other, and with what follows."""
    return [replace(strip, kept=True) for strip in strips]


def lines(text: str, style: Style, width: float, left: float = 0) -> list[Strip]:
    return [
        Strip(style.leading, partial(style.write, x=left, top=0, line=line))
        for line in style.wrapped(text, width)
    ]


def beside(columns: Sequence[Sequence[Strip]]) -> list[Strip]:
    """Columns of lines, joined line by line."""

    def joined(parts: list[Strip]) -> Strip:
        return Strip(max(part.height for part in parts), partial(_paint_all, parts))

    count = max(map(len, columns))
    return [joined([own[n] for own in columns if n < len(own)]) for n in range(count)]


def backed(strips: Iterable[Strip], ground: Callable[[QPainter, float], None]) -> list[Strip]:
    """`ground` is painted behind each strip, given its height."""

    def paint(strip: Strip, painter: QPainter) -> None:
        ground(painter, strip.height)
        _paint_all([strip], painter)

    return [replace(strip, paint=partial(paint, strip)) for strip in strips]


def _paint_all(strips: Iterable[Strip], painter: QPainter) -> None:
    for strip in strips:
        if strip.paint:
            strip.paint(painter)


def paged(strips: Sequence[Strip], height: float) -> list[list[Strip]]:
    """Tied strips are parted only where no page could hold them."""
    pages: list[list[Strip]] = [[]]
    used = 0.0
    ends = [n for n, strip in enumerate(strips, 1) if not strip.kept or n == len(strips)]
    for start, end in zip([0, *ends], ends, strict=False):
        needed = total = height_of(strips[start:end])
        for strip in strips[start:end]:
            heading = strip.heading if height_of(strip.heading) < height / 3 else ()
            whole = total <= height - height_of(heading)
            if used + (needed if whole else strip.height) > height:
                if not (strip.paint or strip.kept):
                    continue
                pages.append(list(heading))
                used = height_of(heading)
            pages[-1].append(strip)
            used, needed = used + strip.height, needed - strip.height
    return pages
