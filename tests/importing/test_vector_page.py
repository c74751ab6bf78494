import io
from pathlib import Path

import numpy as np
import pytest
import shapely
from PIL import Image
from pytest import approx

from viewfield.cli.main import main
from viewfield.model import Scene, SceneError, load
from viewfield.model.geometry import Box
from viewfield.model.images.ink import Crop
from viewfield.model.images.svg_renderer import SvgRenderer
from viewfield.model.importing.drawing import Choices
from viewfield.model.importing.vector_page import (
    import_vector_page,
    page_with_walls,
    parse_scale,
    read_vector_page,
)
from viewfield.model.progress import no_progress

REAL = Path(__file__).parents[3] / "shared/real/plans"
ROOMS = '<path d="M50 50h300v200h-300z M200 50v200" fill="none" stroke="black" stroke-width="4"/>'
TILES = "".join(
    f'<path d="M{x} 60v180M60 {x - 20}h280" stroke="black" stroke-width=".5"/>'
    for x in range(80, 240, 20)
)


def svg_file(folder, body):
    path = folder / "plan.svg"
    path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 300">{body}</svg>')
    return path


def pdf_file(folder, content, page="", form=""):
    def stream(keys, text):
        return f"<<{keys}/Length {len(text)}>>stream\n{text}\nendstream"

    objects = [
        "<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[6 0 R]/D<<>>>>>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 400 300]{page}/Contents 4 0 R"
        "/Resources<</XObject<</F 5 0 R>>/Properties<</W 6 0 R>>>>>>",
        stream("", content),
        stream("/Subtype/Form/BBox[0 0 90 70]/Matrix[1 .2 0 1.5 10 0]", form),
        "<</Type/OCG/Name(A-WALL)>>",
    ]
    body = "".join(f"{n} 0 obj\n{text}\nendobj\n" for n, text in enumerate(objects, 1))
    path = folder / "plan.pdf"
    path.write_text(f"%PDF-1.5\n{body}trailer<</Root 1 0 R>>\n%%EOF")
    return path


def assert_lines_match(drawing, picture):
    """The lines are where an independent renderer puts ink, and nowhere else."""
    pixel = drawing.source_page.size.real / picture.width
    rows, columns = np.nonzero(np.asarray(picture.convert("L")) < 160)
    ink = shapely.multipoints(np.column_stack([columns + 0.5, picture.height - rows - 0.5]) * pixel)
    edges = np.concatenate([layer.edges for layer in drawing.layers])
    lines = shapely.multilinestrings(edges.view(float).reshape(-1, 2, 2))
    assert shapely.hausdorff_distance(lines.segmentize(3), ink) < 2


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_pdf_forms_curves_clips_rotation_and_crop(tmp_path, rotation):
    pdfium = pytest.importorskip("pypdfium2")
    content = (
        "0 100 m 400 130 l S q 1 0 0 1 20 5 cm 60 40 m 300 60 l 150 250 l W n "
        "0 70 m 100 300 200 0 380 200 c S q .8 .6 -.6 .8 150 40 cm /F Do Q Q"
    )
    form = "5 5 m 200 60 l S q 2 0 0 2 0 0 cm 0 0 20 30 re W n .5 w 5 5 m 10 90 l S Q"
    path = pdf_file(tmp_path, content, f"/CropBox[30 20 350 280]/Rotate {rotation}", form)
    assert_lines_match(read_vector_page(path), pdfium.PdfDocument(path)[0].render().to_pil())


def test_svg_transforms_curves_symbols_and_clips(tmp_path):
    path = svg_file(
        tmp_path,
        '<style>.a{fill:none;stroke:black;stroke-width:1.5}</style><g class="a">'
        '<g transform="rotate(10) translate(40)" clip-path="url(#c)">'
        '<path d="M0 50Q100 0 300 90A60 30 20 0 1 20 120"/></g>'
        '<use href="#s" x="250" y="200" width="80" height="80"/>'
        '<circle transform="skewX(20)" cy="250" r="30"/><path display="none" d="M0 0L9 290"/></g>'
        '<symbol id="s" viewBox="0 0 40 40"><rect x="5" y="5" width="30" height="20"/></symbol>'
        '<clipPath id="c"><rect x="30" width="200" height="190"/></clipPath>',
    )
    png = SvgRenderer(path.read_bytes()).png((400, 300), Crop(0, 0, 400, 300))
    assert_lines_match(read_vector_page(path), Image.open(io.BytesIO(png)))


def roles(path):
    return {layer.name: layer.role for layer in read_vector_page(path).layers}


def test_layers_are_kept(tmp_path):
    path = pdf_file(tmp_path, "/OC/W BDC 50 50 200 100 re S EMC 3 w 9 9 m 300 200 l S")
    assert roles(path) == {"A-WALL": "walls", "No layer": "background"}
    path = svg_file(tmp_path, f'<g id="Walls">{TILES}</g><g id="Furniture">{ROOMS}</g>')
    assert roles(path) == {"Walls": "walls", "Furniture": "background"}


def test_the_heaviest_lines_are_walls_but_not_the_border(tmp_path):
    border = '<path d="M5 5h390v290h-390z" fill="none" stroke="blue" stroke-width="8"/>'
    assert roles(svg_file(tmp_path, border + ROOMS + TILES)) == {
        "2.12 mm blue": "background",
        "1.06 mm black": "walls",
        "0.13 mm black": "background",
    }


def test_a_thin_fill_is_a_solid_that_lines_up_with_its_page(tmp_path):
    rooms = '<path d="M50 50h300v200h-300z"/><path fill="white" d="M55 55h290v190h-290z"/>'
    drawing = read_vector_page(svg_file(tmp_path, rooms))
    scene = import_vector_page(Scene(), drawing, Choices(0.1 / 0.75, {"Black fill": "walls"})).scene
    (wall,), (page,) = scene.obstacles, scene.underlays
    assert drawing.layers[0].role == "walls"
    assert wall.shape.geometry.area == approx(30 * 20 - 29 * 19)
    assert (*wall.box, *page.box) == approx((5, 5, 35, 25, 0, 0, 40, 30))
    assert scene.reference == Scene().reference


def test_a_page_with_no_walls_is_only_a_picture(tmp_path):
    assert page_with_walls(svg_file(tmp_path, '<circle r="9"/>'), 1, no_progress) is None
    loop = svg_file(tmp_path, '<g id="a"><use href="#a"/></g>')
    assert page_with_walls(loop, 1, no_progress) is None


@pytest.mark.parametrize(
    ("text", "ratio"),
    [("1:100", 100), ("1 / 50", 50), ("200", 200), ('1/4" = 1\'-0"', 48), ("1\" = 20'", 240)],
)
def test_printed_scales(text, ratio):
    assert parse_scale(text) == approx(ratio * 0.0254 / 72)


@pytest.mark.parametrize("text", ["", "1:0", "0:5", "1:2:3", "big", "1:nan", '1" ='])
def test_bad_scales(text):
    with pytest.raises(SceneError, match="write 1:100"):
        parse_scale(text)


@pytest.mark.skipif(not REAL.exists(), reason="needs the shared plans")
def test_the_pavilion_has_its_walls_and_no_tiles():
    drawing = read_vector_page(REAL / "barcelona_plan.pdf")
    (walls,) = (layer for layer in drawing.layers if layer.role == "walls")
    box = Box.around(walls.edges)
    assert box.width / box.height == approx(50.3 / 21.4, rel=0.01)
    assert len(walls.edges) < 2000


@pytest.mark.parametrize(
    ("options", "length"),
    [
        (["--width", "40"], 0),
        (["--width", "40", "--find-walls"], 120),
        (["--scale", "1:100", "--wall-layers", "0.13 mm black"], 8 * 460 * 2.54 / 96),
    ],
)
def test_the_command_takes_lines_only_when_asked(tmp_path, options, length):
    plan, output = svg_file(tmp_path, ROOMS + TILES), tmp_path / "scene.json"
    assert main(["import", str(plan), "-o", str(output), *options]) == 0
    scene = load(output)
    assert len(scene.underlays) == 1
    assert sum(each.shape.geometry.length for each in scene.obstacles) == approx(length)
