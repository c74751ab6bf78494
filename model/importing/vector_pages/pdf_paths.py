"""Reading the paths of a page of a PDF, with their forms, layers and clip paths."""

import ctypes
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from pypdfium2 import PdfMatrix, raw

from viewfield.model.geometry import Points
from viewfield.model.importing.cad.layers import Text
from viewfield.model.importing.cad.room_names import room_names
from viewfield.model.importing.pdf_page import open_pdf
from viewfield.model.importing.pdf_setup import page_setup
from viewfield.model.importing.vector_pages.page_paths import (
    Area,
    Colour,
    Page,
    PagePath,
    Style,
    bezier,
    filled_area,
)
from viewfield.model.progress import Progress

# A point of a path, the kind of segment that leads to it, and whether the subpath then closes.
_Segment = tuple[complex, int, bool]
# Each is looked up among all the letters of the page.
_MOST_TEXTS = 3000


def pdf_page(data: bytes, page: int, progress: Progress) -> Page:
    """Read a page, counted from 1. It is cropped and turned as a viewer shows it."""
    setup = page_setup(data, page)
    with open_pdf(data) as document:
        source_page = document[page - 1]
        left, bottom, *_ = source_page.get_bbox()
        width, height = source_page.get_size()
        rotation = source_page.get_rotation()
        corner = {0: (0, 0), 90: (0, height), 180: (width, height), 270: (width, 0)}[rotation]
        to_page = PdfMatrix().translate(-left, -bottom).rotate(rotation).translate(*corner)
        to_page = to_page.scale(setup.unit, setup.unit)
        reader, paths = _Reader(setup.hidden_layers), list[PagePath]()
        count = raw.FPDFPage_CountObjects(source_page)
        for index in range(count):
            if index % 200 == 0:
                progress(index / count)
            paths += reader.paths(raw.FPDFPage_GetObject(source_page, index), to_page, "", None)
        words = source_page.get_textpage()
        labels = room_names(_texts(words, to_page))
        text = words.get_text_bounded()
        return Page(paths, setup.size, text, labels, setup.ratios, setup.hidden_layers)


def _texts(words: Any, to_page: PdfMatrix) -> Iterator[Text]:
    for index in range(min(words.count_rects(), _MOST_TEXTS)):
        left, bottom, right, top = box = words.get_rect(index)
        middle = complex(*to_page.on_point((left + right) / 2, (bottom + top) / 2))
        yield Text(words.get_text_bounded(*box), middle, min(right - left, top - bottom))


class _Reader:
    """Walks PDFium's objects. Many share a clip path, so each is made only once."""

    def __init__(self, hidden: frozenset[str]) -> None:
        self._hidden = hidden
        self._clips: dict[tuple[Any, ...], Area] = {}

    def paths(
        self, item: Any, to_page: PdfMatrix, layer: str, clip: Area | None
    ) -> Iterator[PagePath]:
        kind = raw.FPDFPageObj_GetType(item)
        if kind not in (raw.FPDF_PAGEOBJ_PATH, raw.FPDF_PAGEOBJ_FORM):
            return
        names = [*_layers_of(item), layer]
        # A layer that is switched off hides those within it.
        layer = next(filter(self._hidden.__contains__, names), names[0])
        clip = self._clip_of(item, to_page, clip)
        own = raw.FS_MATRIX()
        raw.FPDFPageObj_GetMatrix(item, own)
        matrix = PdfMatrix.from_raw(own).multiply(to_page)
        if kind == raw.FPDF_PAGEOBJ_FORM:
            for index in range(raw.FPDFFormObj_CountObjects(item)):
                yield from self.paths(raw.FPDFFormObj_GetObject(item, index), matrix, layer, clip)
            return
        fill_rule, stroked, width = ctypes.c_int(), ctypes.c_int(), ctypes.c_float()
        raw.FPDFPath_GetDrawMode(item, fill_rule, stroked)
        raw.FPDFPageObj_GetStrokeWidth(item, width)
        pen = _colour(raw.FPDFPageObj_GetStrokeColor, item) if stroked.value else None
        fill = _colour(raw.FPDFPageObj_GetFillColor, item) if fill_rule.value else None
        weight = width.value * abs(matrix.a * matrix.d - matrix.b * matrix.c) ** 0.5
        dashed = pen is not None and raw.FPDFPageObj_GetDashCount(item) > 0
        segments = _segments(
            partial(raw.FPDFPath_GetPathSegment, item), raw.FPDFPath_CountSegments(item)
        )
        style = Style(layer, pen, weight if pen else 0.0, fill, dashed)
        even_odd = fill_rule.value == raw.FPDF_FILLMODE_ALTERNATE
        yield PagePath(_lines(segments, matrix), style, even_odd, clip)

    def _clip_of(self, item: Any, to_page: PdfMatrix, clip: Area | None) -> Area | None:
        paths = raw.FPDFPageObj_GetClipPath(item)
        for index in range(raw.FPDFClipPath_CountPaths(paths) if paths else 0):
            segment_at = partial(raw.FPDFClipPath_GetPathSegment, paths, index)
            count = raw.FPDFClipPath_CountPathSegments(paths, index)
            # Objects that share a clip path share its memory, which stays put while the page is open.
            key = (ctypes.cast(segment_at(0), ctypes.c_void_p).value, to_page.get(), id(clip))
            if key not in self._clips:
                # PDFium does not tell a clip path's rule. This one keeps the holes of either.
                area = filled_area(_lines(_segments(segment_at, count), to_page), even_odd=True)
                self._clips[key] = area if clip is None else area & clip
            clip = self._clips[key]
        return clip


def _segments(segment_at: Callable[[int], Any], count: int) -> Iterator[_Segment]:
    x, y = ctypes.c_float(), ctypes.c_float()
    for segment in map(segment_at, range(count)):
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        kind, closes = raw.FPDFPathSegment_GetType(segment), raw.FPDFPathSegment_GetClose(segment)
        yield complex(x.value, y.value), kind, bool(closes)


def _lines(segments: Iterator[_Segment], matrix: PdfMatrix) -> list[Points]:
    across, up = complex(matrix.a, matrix.b), complex(matrix.c, matrix.d)
    shift = complex(matrix.e, matrix.f)
    lines: list[list[complex]] = []
    controls: list[complex] = []
    for local, kind, closes in segments:
        point = across * local.real + up * local.imag + shift
        if kind == raw.FPDF_SEGMENT_MOVETO or not lines:
            lines.append([point])
        elif kind != raw.FPDF_SEGMENT_BEZIERTO:
            lines[-1].append(point)
        elif len(controls) < 2:
            controls.append(point)
        else:
            lines[-1] += bezier(lines[-1][-1], controls[0], controls[1], point)
            controls = []
        if closes and lines[-1][-1] != lines[-1][0]:
            lines[-1].append(lines[-1][0])
    return [np.array(line) for line in lines if len(line) > 1]


def _colour(read: Callable[..., int], item: Any) -> Colour | None:
    """A colour as it looks on white paper, or None if it is clear or a pattern."""
    *channels, alpha = (ctypes.c_uint() for _ in range(4))
    if not read(item, *channels, alpha) or not alpha.value:
        return None
    red, green, blue = (255 - (255 - each.value) * alpha.value // 255 for each in channels)
    return red, green, blue


def _layers_of(item: Any) -> Iterator[str]:
    """The names of the optional content groups that an object is in, the innermost first."""
    for index in reversed(range(raw.FPDFPageObj_CountMarks(item))):
        mark = raw.FPDFPageObj_GetMark(item, index)
        if _text(raw.FPDFPageObjMark_GetName, mark) == "OC":
            yield from filter(None, [_text(raw.FPDFPageObjMark_GetParamStringValue, mark, b"Name")])


def _text(read: Callable[..., int], *arguments: Any) -> str:
    buffer, size = (ctypes.c_ushort * 512)(), ctypes.c_ulong()
    read(*arguments, buffer, ctypes.sizeof(buffer), size)
    return bytes(buffer)[: size.value].decode("utf-16-le", "replace").rstrip("\0")
