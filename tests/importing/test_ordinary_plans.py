"""Pages, pictures, drawings and maps as other offices and programs write them."""

import json

import ezdxf
import numpy as np
import pytest
import shapely
from PIL import Image
from pyproj import CRS
from pytest import approx

from viewfield.cli.main import main
from viewfield.model import Scene, load
from viewfield.model.editing.storeys import plans_scaled_with
from viewfield.model.geometry import Box
from viewfield.model.importing.cad.dxf_roles import guessed_role
from viewfield.model.importing.pages import import_pages
from viewfield.model.importing.vector_pages.page_paths import Page
from viewfield.model.importing.vector_pages.page_scale import scale_of
from viewfield.model.progress import no_progress

# 20 × 10 cm on paper.
ROOM = "3 w 10 10 566.93 283.46 re S"
A4, A3 = "/MediaBox[0 0 842 595]", "/MediaBox[0 0 1191 842]"


@pytest.fixture
def imported(tmp_path, capsys):
    def run(*words):
        assert main(["import", *map(str, words), "-o", str(tmp_path / "s.json")]) == 0
        return load(tmp_path / "s.json"), "".join(capsys.readouterr())

    return run


def size_of(bodies):
    box = Box.union(body.shape.box for body in bodies)
    return box.width, box.height


def pdf_file(folder, content, *pages, shown=""):
    kids = " ".join(f"{6 + index} 0 R" for index in range(len(pages)))
    shared = "/Type/Page/Parent 2 0 R/Contents 3 0 R/Resources<</Properties<</a 4 0 R/b 5 0 R>>>>"
    objects = [
        f"<</Type/Catalog/Pages 2 0 R/OCProperties<</OCGs[4 0 R 5 0 R]/D<<{shown}>>>>>>",
        f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>",
        f"<</Length {len(content)}>>stream\n{content}\nendstream",
        "<</Type/OCG/Name(A-WALL)>>",
        "<</Type/OCG/Name(A-WALL-OPTION)>>",
        *(f"<<{shared}{page}>>" for page in pages),
    ]
    body = "".join(f"{n} 0 obj\n{text}\nendobj\n" for n, text in enumerate(objects, 1))
    (folder / "plan.pdf").write_text(f"%PDF-1.7\n{body}trailer<</Root 1 0 R>>\n%%EOF")
    return folder / "plan.pdf"


@pytest.fixture(autouse=True)
def _small_pictures(monkeypatch):
    monkeypatch.setattr("viewfield.model.importing.pdf_page._MAX_SIDE", 1000)


@pytest.mark.parametrize(
    ("text", "scale"),
    [
        ('PLAN\n1 1/8" = 1\'-0"', '1/8" = 1\'-0"'),
        ("PLAN 23/16”=1’-0”", '3/16"=1\'-0"'),
        ("4 1\" = 20'", "1\" = 20'"),
        ('1 1/2" = 1\'-0"', ""),
        ("2 1 : 100", "1:100"),
        ("Échelle 1/200", "1:200"),
        ("M 1:1250, 11:50", "1:1250"),
        ("1:100 @ A1, 1:200 @ A3", "1:200"),
        ("1:100 1:20", ""),
    ],
)
def test_a_printed_scale(text, scale):
    found, notes = scale_of(Page([], 1191 + 842j, text))
    assert found == scale
    assert scale or "several scales" in notes[0]


@pytest.mark.parametrize("shown", ["/OFF[5 0 R]", "/BaseState/OFF/ON[4 0 R]"])
@pytest.mark.parametrize("marks", ["/OC/b BDC {} EMC", "/OC/b BDC /OC/a BDC {} EMC EMC"])
def test_a_layer_that_is_switched_off(tmp_path, imported, shown, marks):
    content = f"/OC/a BDC {ROOM} EMC " + marks.format("300 50 m 300 200 l S")
    path = pdf_file(tmp_path, content, A4, shown=shown)
    scene, said = imported(path, "--scale", "1:100", "--find-walls")
    assert len(scene.obstacles) == 1
    assert "Switched off in the PDF: A-WALL-OPTION" in said


@pytest.mark.parametrize(("turn", "size"), [(0, (20, 10)), (90, (10, 20))])
def test_a_page_with_a_unit_of_its_own(tmp_path, imported, turn, size):
    page = f"/MediaBox[0 0 421 297]/UserUnit 2/Rotate {turn}"
    path = pdf_file(tmp_path, f".5 0 0 .5 0 0 cm {ROOM}", page)
    assert size_of(imported(path, "--scale", "1:100", "--find-walls")[0].obstacles) == approx(
        size, 0.01
    )


@pytest.mark.parametrize("axis", ["(m)/C 0.0705556", "(mm)/C 70.5556", "(')/C 0.231481"])
def test_a_page_that_is_set_up_for_measuring(tmp_path, imported, axis):
    detail = "<</BBox[0 0 9 9]/Measure<</X[<</U(m)/C 0.007>>]>>>>"
    views = f"/VP[{detail}<</BBox[0 0 842 595]/Measure<</X[<</U{axis}>>]>>>>]"
    path = pdf_file(tmp_path, ROOM, A4 + views)
    assert size_of(imported(path, "--find-walls")[0].obstacles) == approx((40, 20), 0.01)
    assert size_of(imported(path)[0].underlays)[0] == approx(59.4, 0.01)


def test_pages_on_different_paper_share_a_scale(tmp_path, imported):
    path = pdf_file(tmp_path, ROOM, A4, A3)
    scene, said = imported(path, "--storeys", "Ground,First", "--width", 29.7)
    assert [plan.outline.size[0] for plan in scene.underlays] == approx([29.7, 42], 0.01)
    assert "paper size" in said
    scene = import_pages(Scene(), path, no_progress, [1, 2]).scene
    assert [plan.outline.size[0] for plan in scene.underlays] == approx([30, 42.4], 0.01)
    assert list(plans_scaled_with(scene, scene.underlays[0])) == [scene.underlays[1]]


@pytest.mark.parametrize("suffix", ["webp", "bmp", "gif", "jfif"])
def test_other_bitmaps(tmp_path, imported, suffix):
    Image.new("RGB", (100, 60), "white").save(path := tmp_path / f"plan.{suffix}")
    assert size_of(imported(path, "--width", 25)[0].underlays) == approx((25, 15))


@pytest.mark.parametrize("name", ["photo.HEIC", "photo.jpg"])
def test_a_phone_s_photograph_gets_advice(tmp_path, capsys, name):
    (tmp_path / name).write_bytes(b"\0\0\0\x18ftypheic")
    assert main(["import", str(tmp_path / name), "-o", str(tmp_path / "s.json")]) == 2
    assert "save it as JPEG" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("picture", "world", "figures", "size", "words"),
    [
        ("a.png", "a.pgw", "0.5 0 0 -0.5 500000 5400000", (50, 30), "metres were assumed"),
        ("a.jpg", "a.jgw", "0,3 0,4 0,4 -0,3 500000 5400000", (50, 30), "a.jgw"),
        ("a.tif", "a.wld", "4.4916e-6 0 0 -4.5218e-6 8.5 0", (50, 30), "WGS 84"),
        ("a.png", "a.pgw", "500 0 0 -500 0 0", (50_000, 30_000), "unlikely size"),
        ("a.png", "a.pgw", "0.5 0 0", (30, 18), "Ignored a.pgw"),
    ],
)
def test_a_world_file(tmp_path, imported, picture, world, figures, size, words):
    Image.new("L", (100, 60), 255).save(tmp_path / picture)
    (tmp_path / world).write_text(figures.replace(" ", "\n"))
    scene, said = imported(tmp_path / picture)
    assert scene.underlays[0].outline.size == approx(size, 0.01)
    assert words in said


def test_a_world_file_in_feet(tmp_path, imported):
    Image.new("L", (100, 60), 255).save(tmp_path / "a.png")
    (tmp_path / "a.pgw").write_text("1\n0\n0\n-1\n990000\n200000")
    (tmp_path / "a.prj").write_text(CRS.from_epsg(2263).to_wkt("WKT1_ESRI"))
    scene, _ = imported(tmp_path / "a.png")
    assert scene.underlays[0].outline.size == approx((30.48, 18.29), 0.001)
    assert scene.reference.origin == approx((-73.98, 40.72), abs=0.01)


@pytest.mark.parametrize(
    ("role", "names"),
    [
        (
            "background",
            "S-COLS-GRID,Column Grid,A-WALL-CNTR,Building setback,Wandachsen,Ejes muros",
        ),
        ("nothing", "A-WALL-D,A-WALL-FULL-D,Walls demolished,Walls to be removed,Wand Abbruch"),
        ("nothing", "Murs à démolir,Muros a demoler,Muri demolizioni"),
        ("walls", "A-WALL-E,A-WALL-N,Wall type D,Data center walls,Boundary wall"),
    ],
)
def test_layers_that_only_sound_like_walls(role, names):
    assert {guessed_role(name) for name in names.split(",")} == {role}


def dxf_file(folder, lines):
    document = ezdxf.new(units=6)
    for layer, points in lines:
        pairs = [(point.real, point.imag) for point in points]
        document.modelspace().add_lwpolyline(pairs, dxfattribs={"layer": layer})
    document.saveas(folder / "plan.dxf")
    return folder / "plan.dxf"


@pytest.mark.parametrize(
    ("site", "layer", "stray"),
    [
        (568053 + 5774347j, "0", [0, 1]),
        (0, "0", [5e7, 5e7 + 1]),
        (0, "Walls", [9000j, 9001j]),
        (568053 + 5774347j, "0", [0, 568053 + 5774347j]),
    ],
)
def test_a_stray_line_is_set_apart(tmp_path, imported, site, layer, stray):
    ring = np.array([0, 2, 2 + 1j, 1j, 0])
    lines = [("Walls", site + 10 * ring), ("Plot", site - 100 - 50j + 150 * ring), (layer, stray)]
    scene, said = imported(dxf_file(tmp_path, lines))
    assert size_of(scene.obstacles) == approx((20, 10))
    assert size_of(scene.underlays) == approx((300, 150), 0.01)
    assert "set apart: 1 line" in said


@pytest.mark.parametrize(
    ("width", "lines", "is_door"), [(16, 3, 0), (9, 1, 0), (5, 3, 0), (5, 1, 1)]
)
def test_long_glazing_is_no_door(tmp_path, imported, width, lines, is_door):
    pier = np.array([0, 2, 2 + 0.2j, 0.2j, 0])
    panes = [
        ("Doors and windows", np.array([2, 2 + width]) + 0.05j * (n + 1)) for n in range(lines)
    ]
    scene, _ = imported(dxf_file(tmp_path, [("Walls", pier), ("Walls", pier + 2 + width), *panes]))
    assert [opening.is_door for opening in scene.openings] == [is_door]


@pytest.mark.parametrize(
    ("outline", "room"),
    [
        ({"type": "building_outline"}, {"type": "room"}),
        ({"building": "retail"}, {"indoor": "room"}),
        ({"feature_type": "footprint"}, {"feature_type": "unit"}),
    ],
)
def test_an_indoor_map_keeps_its_floor(tmp_path, imported, outline, room):
    boxes = [(outline, (0, 0, 20, 10)), (room, (0, 0, 9, 10)), ({"type": "door"}, (8.9, 4, 9.1, 5))]
    features = [
        {"properties": tags, "geometry": shapely.box(*box).__geo_interface__} for tags, box in boxes
    ]
    path = tmp_path / "map.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "units": "m", "features": features}))
    scene, said = imported(path)
    assert size_of(scene.obstacles) == approx((20, 10))
    assert not any(body.shape.geometry.area for body in scene.obstacles)
    assert scene.openings[0].outline.size == approx((1, 0.2), 0.01)
    assert "indoor map" in said
