"""Tables as other offices and makers write them."""

import math
import zipfile

import openpyxl
import pytest
from pytest import approx

from viewfield.model import Scene, SceneError
from viewfield.model.importing.camera_table import import_cameras
from viewfield.model.importing.catalogue import read_catalogue

HEADINGS = ["Name", "X", "Y", "Heading", "FOV", "Range"]


def written(folder, text):
    (folder / "table.csv").write_text(text, "utf-8")
    return folder / "table.csv"


def cameras_in(path, scene=None):
    scene, _, notes = import_cameras(scene or Scene(), path)
    return scene, " ".join(notes)


def workbook(folder, sheets, hidden=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, cameras in sheets.items():
        sheet = book.create_sheet(title)
        for row in (HEADINGS, *([name, x, 1, 45, 90, 15] for name, x in cameras.items())):
            sheet.append(row)
        for number in hidden:
            sheet.row_dimensions[number].hidden = True
    book.save(folder / "table.xlsx")
    return folder / "table.xlsx"


@pytest.mark.parametrize(
    ("heading", "view", "widest", "narrowest", "vertical"),
    [
        ("FOV", "7.2° (tele) ~ 71° (wide)", 71, 7.2, None),
        ("FOV", "H: 106°(Wide) ~ 29°(Tele) / V: 57°(Wide) ~ 16°(Tele)", 106, 29, 57),
        ("FOV", "106 wide / 46 tele", 106, None, None),
        ("FOV", "Wide: 106°, Tele: 29°", 106, 29, None),
        ("FOV", "2,4° (T) bis 58,3° (W)", 58.3, 2.4, None),
        ("FOV", "H: 58.3° (wide end) to 2.4° (tele end)", 58.3, 2.4, None),
        ("FOV", "103° x 55° x 122°", 103, None, 55),
        ("FOV", "122° × 103° × 55°", 103, None, 55),
        ("FOV", "103°/55°/122°", 103, None, 55),
        ("FOV (D/H/V)", "122°/103°/55°", 103, None, 55),
        ("FOV（D/H/V）", "122/103/55", 103, None, 55),
        ("FOV V/H", "55/103", 103, None, 55),
        ("Angle of view (D x H x V)", "125-36 x 106-31 x 57-17", 106, 31, 57),
        ("FOV", "D/H/V: 122°, 103°, 55°", 103, None, 55),
        ("FOV", "88° (H) x 48° (V) x 104° (D)", 88, None, 48),
        ("FOV", "D 104° × H 88° × V 48°", 88, None, 48),
        ("Blickwinkel", "diagonal 122°, vertikal 55°, horizontal 103°", 103, None, 55),
    ],
)
def test_angles_in_any_order(tmp_path, heading, view, widest, narrowest, vertical):
    [model] = read_catalogue(written(tmp_path, f'Model,MP,{heading}\nA,4,"{view}"')).models
    assert (model.angle, model.narrowest, model.vertical_angle) == (widest, narrowest, vertical)


@pytest.mark.parametrize(
    ("name", "price", "cell"),
    [
        ("Model", "Unit Price", "89.50"),
        ("Part No", "Trade Price", "£89.50 ex VAT"),
        ("SKU", "MSRP (USD)", "$89.50 each"),
        ("Product code", "Price ex VAT", "89.50 + VAT"),
        ("Artikelnummer", "Listenpreis", "89,50 € zzgl. MwSt."),
        ("Référence", "Prix HT", "89,50 € HT"),
    ],
)
def test_prices_and_names_under_other_headings(tmp_path, name, price, cell):
    text = f"Total price;{name};Resolution;FOV;{price};RRP\n179;A-1;4MP;103;{cell};200"
    catalogue = read_catalogue(written(tmp_path, text))
    assert [(model.name, model.price) for model in catalogue.models] == [("A-1", 89.5)]
    assert f'Took the column "{price}" as the price.' in catalogue.notes
    assert 'Ignored 2 columns: "Total price", "RRP".' in catalogue.notes


@pytest.mark.parametrize("word", ["POA", "auf Anfrage", "n/a", "-"])
def test_a_word_for_a_price_keeps_the_camera(tmp_path, word):
    text = f"X,Y,Heading,FOV,Range,Price\n1,1,45,90,15,120\n1,5,45,90,15,{word}"
    scene, notes = cameras_in(written(tmp_path, text))
    assert [camera.price for camera in scene.cameras] == [120, None]
    assert "left empty, in rows: 3" in notes


@pytest.mark.parametrize(
    ("heading", "upper", "lower"),
    [("Level", "First", "Ground"), ("Geschoss", "1. OG", "EG"), ("Floor level", "L1", "B1")],
)
def test_a_column_of_storeys(tmp_path, heading, upper, lower):
    text = f"{heading},X,Y,Heading,FOV,Range\n{upper},1,1,45,90,15\n{lower},1,1,45,90,15"
    assert [each.name for each in cameras_in(written(tmp_path, text))[0].storeys] == [lower, upper]


def test_hidden_rows_are_left_out_and_listed(tmp_path):
    scene, notes = cameras_in(workbook(tmp_path, {"All": {"A": 1, "B": 5, "C": 9}}, hidden=[3]))
    assert [camera.name for camera in scene.cameras] == ["A", "C"]
    assert 'hidden or filtered out in "All": 3' in notes


@pytest.mark.parametrize(
    ("titles", "name", "cameras", "storeys"),
    [
        (("Ground", "First"), "A", 3, 2),
        (("Level 1", "Level 2"), "C", 3, 2),
        (("Inside", "Outside"), "C", 3, 0),
        (("Rev B", "Rev A"), "A", 2, 0),
    ],
)
def test_several_sheets(tmp_path, titles, name, cameras, storeys):
    scene, notes = cameras_in(
        workbook(tmp_path, {titles[0]: {"A": 1, "B": 5}, titles[1]: {name: 1}})
    )
    assert (len(scene.cameras), len(scene.storeys)) == (cameras, storeys)
    assert ("repeats" in notes) == (cameras == 2)


@pytest.mark.parametrize(
    ("headings", "first", "second", "apart"),
    [
        ("X;Y", "8.5;47.3", "8.5005289;47.3002698", 50),
        ("POINT_X;POINT_Y", "-8,5;47,3", "-8,5005289;47,3002698", 50),
        ("X;Y", "47.3;128.5", "47.3002698;128.5005289", 50),
        ("X;Y", "8.5;47.3", "12.50001;47.3", 4),
        ("X (m);Y (m)", "8.5;47.3", "8.5005;47.3", 0.0005),
    ],
)
def test_degrees_under_x_and_y(tmp_path, headings, first, second, apart):
    text = f"{headings};Bearing;FOV;Range\n{first};0;60;20\n{second};0;60;20"
    scene, notes = cameras_in(written(tmp_path, text))
    assert math.dist(*(camera.position for camera in scene.cameras)) == approx(apart, rel=0.01)
    assert ("longitude" in notes) == (apart == 50)


def test_cameras_far_from_the_site_or_from_each_other_are_questioned(tmp_path):
    start = "X,Y,Bearing,FOV,Range\n"
    site, notes = cameras_in(written(tmp_path, f"{start}0,0,0,60,20\n9000,0,0,60,20"))
    assert "apart" in notes
    assert "km from" in cameras_in(written(tmp_path, f"{start}462190,5238620,0,60,20"), site)[1]


def test_an_open_document_workbook_gets_advice(tmp_path):
    with zipfile.ZipFile(tmp_path / "table.ods", "w") as file:
        file.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    for read in (read_catalogue, cameras_in):
        with pytest.raises(SceneError, match="cannot be read; save it as XLSX"):
            read(tmp_path / "table.ods")
