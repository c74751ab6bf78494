"""What a PDF says of a page that PDFium does not tell: its unit, its scale and its hidden layers."""

import io
import logging
import re
from typing import Any, NamedTuple

from viewfield.model.importing.pdf_page import check_page, open_pdf
from viewfield.model.parsing import METRES, unit_named

METRES_PER_POINT = 0.0254 / 72

logging.getLogger("pypdf").addHandler(logging.NullHandler())


class PageSetup(NamedTuple):
    """`size` is the paper's in points, and `unit` the points to one of the page's own coordinates.

    `ratios` are the scales that it holds for measuring, such as 100, the largest view's first.
    """

    size: complex
    unit: float = 1.0
    ratios: tuple[float, ...] = ()
    hidden_layers: frozenset[str] = frozenset()


def page_setup(data: bytes, page: int) -> PageSetup:
    """Read the setup of a page, counted from 1."""
    copy = io.BytesIO()
    with open_pdf(data) as document:
        check_page(page, len(document))
        size = complex(*document[page - 1].get_size())
        if not re.search(rb"/(UserUnit|VP|OCProperties|ObjStm)\b", data):
            return PageSetup(size)
        from pypdfium2.raw import FPDF_REMOVE_SECURITY

        # PDFium's copy is repaired and decrypted.
        document.save(copy, flags=FPDF_REMOVE_SECURITY)
    from pypdf import PdfReader

    try:
        reader = PdfReader(copy)
        sheet = reader.pages[page - 1]
        unit = float(_entry(sheet, "/UserUnit", 1))
        unit = unit if 0 < unit <= 75_000 else 1.0
        return PageSetup(size * unit, unit, _ratios(sheet, unit), _hidden(reader.root_object))
    except Exception:
        # A damaged file can make pypdf fail in any way, and the page can be read without this.
        return PageSetup(size)


def _entry(owner: Any, key: str, default: Any) -> Any:
    # Only indexing follows a reference to another object.
    return owner[key] if key in owner else default  # noqa: SIM401


def _members(owner: Any, key: str) -> list[Any]:
    return [member.get_object() for member in _entry(owner, key, [])]


def _ratios(sheet: Any, unit: float) -> tuple[float, ...]:
    views = []
    for view in _members(sheet, "/VP"):
        left, bottom, right, top = map(float, _members(view, "/BBox"))
        for axis in _members(_entry(view, "/Measure", {}), "/X")[:1]:
            metres = METRES.get(unit_named(str(_entry(axis, "/U", "")).strip()), 0)
            ratio = float(_entry(axis, "/C", 0)) * metres / (unit * METRES_PER_POINT)
            # At 1:1 it measures the paper.
            if 1.5 < ratio <= 100_000:
                views.append((abs((right - left) * (top - bottom)), float(f"{ratio:.4g}")))
    return tuple(dict.fromkeys(ratio for _, ratio in sorted(views, reverse=True)))


def _hidden(catalogue: Any) -> frozenset[str]:
    layers = _entry(catalogue, "/OCProperties", {})
    shown, groups = _entry(layers, "/D", {}), _members(layers, "/OCGs")
    off = {id(group) for group in _members(shown, "/OFF")}
    if _entry(shown, "/BaseState", "") == "/OFF":
        off |= set(map(id, groups)) - {id(group) for group in _members(shown, "/ON")}
    # PDFium tells layers only by name, so a name that is also on show must stay.
    names = [(str(_entry(group, "/Name", "")), id(group) in off) for group in groups]
    return frozenset(name for name, is_off in names if is_off and (name, False) not in names)
