"""A page of a vector PDF, or an SVG, as a drawing. Its coordinates are points on the paper."""

import dataclasses
import io
import re
from pathlib import Path

import shapely
from msgspec.structs import replace
from PIL import Image

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import errors_in_file, read_bytes
from viewfield.model.geometry import Box
from viewfield.model.images.ink import Crop
from viewfield.model.images.picture import kind_of
from viewfield.model.images.svg_renderer import SvgRenderer
from viewfield.model.importing.cad.layers import SourcePage
from viewfield.model.importing.cad.room_names import labels_on
from viewfield.model.importing.drawing import Choices, Drawing, import_drawing
from viewfield.model.importing.imported import Imported
from viewfield.model.importing.pdf_page import render_preview
from viewfield.model.importing.pdf_setup import METRES_PER_POINT
from viewfield.model.importing.pictures import import_picture
from viewfield.model.importing.sources import with_source
from viewfield.model.importing.vector_pages.page_doors import DOORS, swings_at_walls
from viewfield.model.importing.vector_pages.page_layers import page_layers
from viewfield.model.importing.vector_pages.page_paths import Page
from viewfield.model.importing.vector_pages.page_scale import scale_of
from viewfield.model.parsing import parse_number
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Scene
from viewfield.model.scene.items import with_items

# In pixels: enough to read the dimensions on a large source_page.
_PDF_PREVIEW_SIDE, _SVG_PREVIEW_SIDE = 4500, 2000
_MAX_LENGTH = 100_000


def read_vector_page(path: Path, page: int = 1, progress: Progress = no_progress) -> Drawing | None:
    """Read the lines of an SVG or of a PDF's page. Returns None for a scan, which has none."""
    with errors_in_file(path):
        try:
            content = _read_page(read_bytes(path), page, part_of(progress, 0, 2))
            layers = page_layers(content, part_of(progress, 1, 2)) if content else ()
        except shapely.errors.GEOSException:
            raise SceneError("the page's shapes are too tangled to read") from None
    if content is None or not layers:
        return None
    scale, notes = scale_of(content)
    if hidden := [layer.name for layer in layers if layer.name in content.hidden_layers]:
        notes.append(f"Switched off in the PDF: {', '.join(hidden)}.")
    source_page = SourcePage(path, page, content.size, scale)
    return Drawing(
        path.stem, layers, notes=tuple(notes), source_page=source_page, labels=content.labels
    )


def page_with_walls(path: Path, page: int, progress: Progress) -> Drawing | None:
    """A page's lines and its picture, if some lines look like walls, and otherwise None.

    It is None too if the lines cannot be read, since the page may still serve as a picture.
    """
    try:
        drawing = read_vector_page(path, page, progress)
        if not (
            drawing and drawing.source_page and any(each.role == "walls" for each in drawing.layers)
        ):
            return None
        picture = _preview_of(read_bytes(path), page)
    except SceneError:
        return None
    return dataclasses.replace(drawing, source_page=drawing.source_page._replace(picture=picture))


def _preview_of(data: bytes, page: int) -> Image.Image:
    if kind_of(data) == "PDF":
        return render_preview(data, page, _PDF_PREVIEW_SIDE)
    svg = SvgRenderer(data)
    width, height = (max(round(_SVG_PREVIEW_SIDE * side / max(svg.size)), 1) for side in svg.size)
    return Image.open(io.BytesIO(svg.png((width, height), Crop(0, 0, width, height)))).convert("L")


def _read_page(data: bytes, page: int, progress: Progress) -> Page | None:
    # Each reader's library is slow to load, and only one is needed.
    if kind_of(data) == "PDF":
        from viewfield.model.importing.vector_pages.pdf_paths import pdf_page

        return pdf_page(data, page, progress)
    if kind_of(data) == "SVG":
        from viewfield.model.importing.vector_pages.svg_paths import svg_page

        return svg_page(data, progress)
    return None


def parse_scale(text: str) -> float:
    """Read a printed scale such as 1:100 or 1/4" = 1'-0", as metres on the ground to a point."""
    try:
        if "=" in text:
            paper, ground = (parse_number(part, "m") for part in text.split("="))
        elif re.search("[:/]", text):
            paper, ground = (parse_number(part, "") for part in re.split("[:/]", text))
        else:
            paper, ground = 1, parse_number(text, "")
    except (SceneError, ValueError):
        paper = ground = 0
    if not 0 < paper <= ground <= 100_000 * paper:
        raise SceneError(f"""cannot read the scale "{text}"; write 1:100 or 1/4" = 1'-0\"""")
    return ground / paper * METRES_PER_POINT


def unit_from_length(start: complex, end: complex, length: float) -> float:
    """Metres on the ground to a point, if two points of the page are `length` metres apart."""
    if not 0 < length <= _MAX_LENGTH:
        raise SceneError("the length must be above 0 and at most 100 km")
    return length / abs(end - start)


def import_vector_page(
    scene: Scene, drawing: Drawing, choices: Choices, progress: Progress = no_progress
) -> Imported:
    """Add the chosen lines of a page to a scene, with the whole page beneath them as an underlay.

    The page's bottom-left corner is at the origin, so the pages of one set line up.
    """
    assert drawing.source_page
    path, page, size = drawing.source_page.path, drawing.source_page.page, drawing.source_page.size
    picture = import_picture(scene, path, part_of(progress, 0, 2), page, size.real * choices.unit)
    labels = labels_on(drawing.labels, Box(0, 0, size.real, size.imag))
    plans = [replace(picture.scene.items[id_], labels=labels) for id_ in picture.ids]
    picture = picture._replace(scene=with_items(picture.scene, plans))
    layers = [
        each for each in drawing.layers if choices.role_of(each) not in ("background", "nothing")
    ]
    if not layers:
        return picture
    page_drawing, page_choices = drawing, choices
    doors = swings_at_walls(drawing, choices)
    drawing = dataclasses.replace(drawing, layers=(*layers, *doors))
    choices = dataclasses.replace(choices, roles={DOORS: "doors", **choices.roles})
    lines = import_drawing(picture.scene, drawing, choices, part_of(progress, 1, 2))
    # A point on paper is no unit to export a DXF in.
    scene = replace(lines.scene, reference=scene.reference, sources=scene.sources)
    scene = with_source(scene, (*picture.ids, *lines.ids), page_drawing, page_choices)
    return Imported(scene, (*picture.ids, *lines.ids), (*lines.notes, *picture.notes))
