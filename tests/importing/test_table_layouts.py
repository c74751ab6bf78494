"""How spreadsheets are laid out, and how they write units, resolutions and places."""

import openpyxl
import pytest
from pyproj import Geod
from pytest import approx

from viewfield.model import Scene, SceneError, Sector
from viewfield.model.importing.camera_table import import_cameras

HEAD = ["name", "x", "y", "heading", "angle", "range"]
GATE = ["Gate", 10, 20, 0, 90, 40]


@pytest.fixture
def workbook(tmp_path):
    def workbook(rows, merged=(), **formats):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for cells in merged:
            book.active.merge_cells(cells)
        for cell, number_format in formats.items():
            book.active[cell].number_format = number_format
        book.save(tmp_path / "t.xlsx")
        return import_cameras(Scene(), tmp_path / "t.xlsx").scene.cameras

    return workbook


@pytest.fixture
def table(tmp_path):
    def table(text, encoding="utf-8", scene=None):
        (tmp_path / "t.csv").write_bytes(text.encode(encoding))
        return import_cameras(scene or Scene(), tmp_path / "t.csv").scene

    return table


def test_a_merged_cell_reaches_every_row_that_it_spans(workbook):
    rows = [[*HEAD, "height", "model"], [*GATE, 6, "Dome"], GATE, GATE, GATE]
    cameras = workbook(rows, ["G2:G4", "H2:H3"])
    assert [(c.height, c.model) for c in cameras] == [(6, "Dome"), (6, "Dome"), (6, ""), (3, "")]


def test_a_camera_that_takes_two_rows_is_one_camera(workbook):
    rows = [[*HEAD, "remarks"], [*GATE, "on a pole"], [None] * 6 + ["needs power"]]
    assert len(workbook(rows, [f"{column}2:{column}3" for column in "ABCDEF"])) == 1


@pytest.mark.parametrize(
    ("number_format", "metres"),
    [
        ('0" ft"', 12.192),
        (r"0.0\ \f\t;[Red]\-0.0\ \f\t", 12.192),
        ("0\\'", 12.192),
        ('General" feet"_)', 12.192),
        ('# ?/?\\"', 1.016),
        ('#,##0 "cm"', 0.4),
        ('0.00," km"', 40),
        ("#,##0.00_);(#,##0.00)", 40),
        ('_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', 40),
        ("0.00E+00", 40),
    ],
)
def test_a_number_format_gives_the_unit(workbook, number_format, metres):
    assert workbook([HEAD, GATE], F2=number_format)[0].fov.range == approx(metres)


@pytest.mark.parametrize("number_format", ['0" chains"', "0\\'-0\\\""])
def test_an_unknown_unit_in_a_format_is_not_taken_for_metres(workbook, number_format):
    with pytest.raises(SceneError, match='row 2, column "range": the unit'):
        workbook([HEAD, GATE], F2=number_format)


def test_formats_of_shares_prices_and_resolutions(workbook):
    rows = [[*HEAD, "failure probability (%)", "price", "resolution"], [*GATE, 0.05, 250, 4]]
    [camera] = workbook(rows, G2="0%", H2='0.00" €"', I2='0" MP"', E2="0°")
    assert (camera.failure_probability, camera.price) == (approx(0.05), 250)
    assert camera.resolution == (2560, 1440)


@pytest.mark.parametrize(
    "rows",
    [
        [HEAD, ["", "ft", "(ft)", "deg", "°", "[feet]"], GATE],
        [
            ["Name", "Position (ft)", "", "View"],
            ["", "X", "Y", "Heading", "Angle", "Range, ft."],
            GATE,
        ],
        [["Depot"], ["All dimensions in feet"], HEAD, GATE],
        [["Units:", "ft"], HEAD, GATE],
        [[*HEAD, "Units"], [*GATE, "feet"]],
    ],
)
def test_the_unit_may_stand_anywhere(workbook, table, rows):
    text = "\n".join(";".join(map(str, row)) for row in rows)
    for [camera] in (workbook(rows), table(text).cameras):
        assert (camera.name, camera.position) == ("Gate", (3.048, 6.096))
        assert camera.fov == Sector(90, 12.192)


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        ("height (ft-in)", '"9\'-6"""', "height", 2.8956),
        ("height", "9' 6\"", "height", 2.8956),
        ("price", '"1,200"', "price", 1200),
        ("resolution", "4MP", "resolution", (2560, 1440)),
        ("resolution", "4 megapixels (2688 x 1520)", "resolution", (2688, 1520)),
        ("resolution", "1080P", "resolution", (1920, 1080)),
        ("resolution", "Full HD", "resolution", (1920, 1080)),
        ("resolution", "4K", "resolution", (3840, 2160)),
        ("resolution (MP)", "8", "resolution", (3840, 2160)),
        ("sensor size", '1/3"', "sensor_width", 4.8),
        ("lens", "2.8mm", "focal_length", 2.8),
        ("MP", "2", "resolution", (1920, 1080)),
    ],
)
def test_cells_in_the_words_of_the_trade(table, heading, cell, field, value):
    [camera] = table(f"x,y,heading,angle,range,{heading}\n1,2,0,90,20,{cell}").cameras
    assert getattr(camera, field) == value


def test_a_focal_length_stands_in_for_the_angle(table):
    [camera] = table("x,y,heading,range,lens,sensor size\n1,2,0,20,2.8 mm,1/2.8").cameras
    assert camera.fov.angle == approx(107, abs=1)


def test_latitude_and_longitude_are_projected(table):
    scene = table("longitude,latitude,bearing,fov,range\n8.5,47.3,90,90,20\n8.5008,47.3005,S,90,20")
    gate, yard = scene.cameras
    apart = Geod(ellps="WGS84").inv(8.5, 47.3, 8.5008, 47.3005)[2]
    assert abs(yard.point - gate.point) == approx(apart, abs=0.002)
    assert (gate.heading, yard.heading % 360) == (0, 270)
    again = table("Lat;Lng\n47°18'00\"N;E 8,500", scene=scene)
    assert again.reference == scene.reference
    assert (again.cameras[2].position, again.cameras[2].fov.angle) == (gate.position, 360)
    assert table("lat,lon\n33.9 S,70.6 W").reference.origin == (-70.6, -33.9)


def test_a_mangled_latitude_is_named(table):
    with pytest.raises(SceneError, match=r'row 3, column "lat": "473.005.123" is not a latitude'):
        table("id;kind;lat;lon\n1;dome;47.3;8.5\n2;fixed;473.005.123;85.008.456")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("カメラ1", "cp932"), ("Estação „Süd“ 90° – £5 m²", "cp1252"), ("Pääovi l’été", "cp1252")],
)
def test_code_pages_that_can_be_told(table, name, encoding):
    assert table(f"{','.join(HEAD)}\n{name},1,2,0,90,20", encoding).cameras[0].name == name


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("入口", "cp932"), ("大门", "gbk"), ("정문", "cp949"), ("Główna", "cp1250")],
)
def test_other_code_pages_are_refused_with_advice(table, name, encoding):
    with pytest.raises(SceneError, match=r"line 2: .*save it as UTF-8"):
        table(f"{','.join(HEAD)}\n{name},1,2,0,90,20", encoding)
