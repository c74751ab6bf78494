"""Camera tables, as people really save them."""

import csv

import openpyxl
import pytest

from viewfield.model import Camera, Frustum, Scene, SceneError, Sector, Triangle
from viewfield.model.importing.camera_table import import_cameras

HEAD = "name,x,y,heading,angle,range"
CLEAN = f"{HEAD}\nCafé,1.5,-2,30,90,12.25\nGate,1200,4,-45,60,20\n"
CAMERAS = (
    Camera(id="camera1", name="Café", position=(1.5, -2), heading=30, fov=Sector(90, 12.25)),
    Camera(id="camera2", name="Gate", position=(1200, 4), heading=-45, fov=Sector(60, 20)),
)


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", scene=None):
        path = tmp_path / "cameras.csv"
        path.write_bytes(text.encode(encoding))
        return import_cameras(scene or Scene(), path)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"])
@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", ";").replace(".", ",").replace("\n", "\r\n"),
        CLEAN.replace(",", "\t").replace("\n", "\r"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace(HEAD, HEAD.upper()).replace(",", " , "),
        "Cameras; phase 2, east\n\n" + CLEAN.replace("\n", "\n,,,,,\n\n") + "Total\n",
        CLEAN.replace("1200", '"1,200"'),
        CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
        "Name,X (mm),y_cm,Azimuth [°],FOV (deg),Range in metres\n"
        "Café,1500,-200,60,90°,12.25\nGate,1.2 km,400,south-east,60,20 m\n",
    ],
)
def test_every_form_gives_the_same_cameras(read, text, encoding):
    assert read(text, encoding).scene.cameras == CAMERAS


def test_a_workbook_is_searched_for_its_table(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Cover"])
    sheet = book.create_sheet("Cameras")
    for row in (["Site"], [], HEAD.split(","), ["Café", 1.5, -2, 30, 90, "12,25"], []):
        sheet.append(row)
    sheet.append(["Gate", 1200, 4, -45, 60, 20])
    book.save(path := tmp_path / "cameras.xlsx")
    assert import_cameras(Scene(), path).scene.cameras == CAMERAS
    sheet["B6"] = "=B4+1"
    book.save(path)
    with pytest.raises(SceneError, match='row 6, column "x": "=B4'):
        import_cameras(Scene(), path)
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(SceneError, match="damaged"):
        import_cameras(Scene(), path)


def test_every_field_comes_back_exactly(tmp_path):
    columns = {
        "id": "'-1", "name": "'=A1, \"B\"\nC", "group": "'tis", "x": 0.1 + 0.2, "y": 6.125,
        "heading": 370, "shape": "Frustum", "angle": 70, "range": 9, "height": 2.5, "tilt": 0,
        "vertical_angle": 40, "resolution": "2560 × 1440", "lens": "equidistant", "enabled": "no",
        "model": "'+X", "price (EUR)": "€1,299.50", "sensor width (mm)": 5.6, "Keep aim": "TRUE",
    }  # fmt: skip
    with (path := tmp_path / "all.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([columns, columns.values()])
    assert import_cameras(Scene(), path).scene.cameras[0] == Camera(
        id="-1", name='=A1, "B"\nC', group="'tis", position=(0.1 + 0.2, 6.125), heading=370,
        fov=Frustum(70, 9, 40, 0), height=2.5, resolution=(2560, 1440), lens="equidistant",
        enabled=False, model="+X", price=1299.5, sensor_width=5.6, keep_aim=True,
    )  # fmt: skip


def test_a_tilt_makes_a_frustum_unless_the_shape_says_otherwise(read):
    imported = read(
        f"{HEAD},tilt,shape,width (px),height (px),Cable\n"
        "a,0,0,0,90,9,30,,800,800\nb,0,0,0,90,9,30,triangle\nc,0,0,0,90,9\n"
    )
    shapes = [camera.fov for camera in imported.scene.cameras]
    assert shapes == [Frustum(90, 9, 90, 30), Triangle(90, 9), Sector(90, 9)]
    assert 'Ignored 1 column: "Cable".' in imported.notes
    assert imported.notes[-1].endswith("rows: 3.")


def test_a_row_of_totals_is_no_camera(read):
    imported = read(CLEAN + "Total,1201.5,2,-15,150,32.25\n")
    assert imported.scene.cameras == CAMERAS
    assert imported.notes[-1].endswith(": 4.")


def test_another_code_page_is_not_guessed(read):
    with pytest.raises(SceneError, match=r"line 2: .*save it as UTF-8"):
        read(CLEAN.replace("Café", "Камера"), "cp1251")


def test_ids_never_clash(read):
    imported = read(f"id,{HEAD}\n,a,0,0,0,9,9\ncamera1,b,0,0,0,9,9\n", scene=Scene(cameras=CAMERAS))
    assert len(imported.scene.items) == 4
    assert imported.scene.cameras[:2] == CAMERAS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no row of headings"),
        (HEAD, "no cameras below"),
        ("name,x,y,dir,angle,range", 'row 1: no column for heading; not understood: "dir"'),
        (f"Title\n\n{HEAD}\n\na,1,two,0,9,9", 'row 5, column "y": "two" is not a number'),
        (f"{HEAD}\na,1,2 3,0,9,9", '"2 3" is not a number'),
        (f"{HEAD}\na,1,2,,9,9", 'row 2, column "heading": it is empty'),
        (f"{HEAD}\na,1,2,0,400,9", 'column "angle": expected a number of at most 360'),
        (f"{HEAD}\na,1,5,2,0,90,9", "row 2: it has more cells"),
        (f'{HEAD}\na,"1,200",2,0,90,9', "could be 1200 or a decimal"),
        (f'{HEAD}\n"a,1,2,0,90,9\nb,1,2,0,90,9\n', "row 2: a quotation mark"),
        (f"{HEAD} (chains)\na,1,2,0,90,9", 'the unit "chains"'),
        (f"{HEAD},tilt\na,1,2,0,90,9,-20", 'column "tilt": expected a number of at least 0'),
        (f"{HEAD},tilt\na,1,2,0,360,9,90", 'must be "sector"'),
        (f"{HEAD},resolution\na,1,2,0,90,9,0x5", 'column "resolution": expected a whole'),
        (f"{HEAD},bearing\na,1,2,0,90,9,0", "disagree"),
        (f"{HEAD},id\na,1,2,0,90,9,c\nb,1,2,0,90,9,c", "row 3.*also the id in row 2"),
        (f"{HEAD},easting\na,1,2,0,90,9,1", "both give the x"),
        (HEAD + "\na,1,2,0,90,9" * 5001, "limit is 5,000"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_fault_names_its_place_and_cause(read, text, message):
    with pytest.raises(SceneError, match=rf"cameras\.csv: .*{message}"):
        read(text)
