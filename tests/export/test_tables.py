import csv
import zipfile
from xml.etree import ElementTree

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tests.export.sites import NAMES, exported, moving, scene_of, site
from viewfield.model import Camera, Scene, SceneError, replace
from viewfield.model.exporting.schedule import schedule_table
from viewfield.model.formats.csv_file import save_table
from viewfield.model.formats.samples import SAMPLES, load_sample
from viewfield.model.importing.camera_table import import_cameras
from viewfield.model.scene import Switch
from viewfield.model.spreadsheets.camera_columns import COLUMNS

FULL = {
    "id": "Total", "name": "n", "group": "g", "hidden": True, "locked": True,
    "position": [4500000.1 + 0.2, 1e-7], "heading": -370.125, "enabled": False, "height": 1.234,
    "fov": {"shape": "frustum", "angle": 100 / 3, "range": 12.5, "vertical_angle": 41, "tilt": 0},
    "resolution": [2560, 1440], "lens": "equidistant", "mount": "pole",
    "keep_aim": True, "motorised": True,
    "pan_limits": [-90.5, 0], "tilt_limits": [0, 45.125], "failure_probability": 1e-5,
    "zones": [{"near": 0, "far": 1.125, "probability": 1 / 3}, {"near": 2, "far": 9, "probability": 1}],
    "model": "M", "price": 0, "sensor_width": 5.376, "focal_length": 2.8,
    "zoom_limits": [12.5, 100], "device": "Yard", "night_range": 0,
    "bitrate": 3000.5, "watts": 25.5, "switch": "rack", "cable": [[-1.125, 2], [1e-7, 4500000.3]],
}  # fmt: skip


def there_and_back(cameras, folder, storeys=(), switches=()):
    save_table(schedule_table(cameras, storeys=storeys), folder / "schedule.csv")
    scene = Scene(storeys=storeys, switches=switches)
    return import_cameras(scene, folder / "schedule.csv").scene.cameras


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_every_key_of_a_camera_comes_back(tmp_path):
    # A storey needs a building, and test_storeys.py brings one back.
    # A run that comes from a table counts as drawn by hand.
    assert {*FULL, "storey", "routed"} == set(Camera.__struct_fields__)
    assert {c.field.replace("[", ".").split(".")[0] for c in COLUMNS.values()} == {*FULL, "storey"}
    cameras = [FULL, FULL | {"id": "007", "zones": []}]
    scene = scene_of(site(cameras=cameras, switches=[{"id": "rack"}]))
    assert there_and_back(scene.cameras, tmp_path, switches=scene.switches) == scene.cameras


def test_a_switch_is_found_by_name_and_a_missing_one_is_reported(tmp_path):
    (tmp_path / "t.csv").write_text(
        "x,y,heading,angle,range,Switch,Bitrate (Mbps),Watts\n"
        "0,0,0,90,9,Rack,4,6.5 W\n1,0,0,90,9,Loft,512 kbps,\n"
    )
    imported = import_cameras(Scene(switches=(Switch(id="s", name="Rack"),)), tmp_path / "t.csv")
    found = [(c.switch, c.bitrate, c.watts) for c in imported.scene.cameras]
    assert found == [("s", 4000, 6.5), (None, 512, 12.95)]
    assert 'no switch "Loft"' in imported.notes[-1]


def test_a_schedule_without_cables_has_no_columns_for_them():
    titles = {column.title for column in schedule_table(scene_of(site()).cameras).columns}
    assert "Name" in titles and not titles & {"Switch", "Power draw (W)"}


@pytest.mark.parametrize("name", SAMPLES)
def test_samples_cameras_come_back(name, tmp_path):
    scene = load_sample(name)
    assert there_and_back(scene.cameras, tmp_path, scene.storeys, scene.switches) == scene.cameras


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(st.text("'=+-@ \t\r\n\",;|a1北\xa0\x1a\x85\u2028", min_size=1, max_size=6))
@example("a\r=1+1")
@example("''=1")
@example("Door;=1+1;")
@example("a;'=1\t \"@b\n-c")
def test_any_text_comes_back_and_is_never_a_formula(tmp_path_factory, text):
    folder = tmp_path_factory.mktemp("text")
    cameras = (replace(scene_of(site()).cameras[0], id=text, name=text, group=text, model=text),)
    assert there_and_back(cameras, folder) == cameras
    (row,) = rows_of(folder / "schedule.csv")
    assert not row["Name"].lstrip().startswith(tuple("=+-@"))
    with (folder / "schedule.csv").open(encoding="utf-8-sig", newline="") as file:
        lines = file.readlines()
    for separator in ";\t":
        cells = [cell for row in csv.reader(lines, delimiter=separator) for cell in row]
        assert not any(cell.lstrip(' "').startswith(tuple("=+-@")) for cell in cells)


@pytest.mark.parametrize(
    ("heading", "cell", "words"),
    [
        ("pan from", "5", "pan to.*empty"),
        ("zones", "3-5", "not a zone"),
        ("failure probability", "5", "row 2"),
    ],
)
def test_faults_in_the_newer_columns_are_named(tmp_path, heading, cell, words):
    (tmp_path / "t.csv").write_text(f"x,y,heading,angle,range,{heading}\n0,0,0,90,9,{cell}\n")
    with pytest.raises(SceneError, match=words):
        import_cameras(Scene(), tmp_path / "t.csv")


def test_segments_are_the_side_that_faces_the_camera(tmp_path):
    rows = rows_of(exported(tmp_path, "s.csv", "--table", "segments"))
    assert [row["Cameras (ν)"] for row in rows] == list("11000000")
    ends = [float(rows[0][f"{end} {axis} (m)"]) for end in ("Start", "End") for axis in "xy"]
    assert (ends, rows[0]["Target"]) == ([4, 3, 5, 3], "'=1+1")


def test_blocks_are_seen_up_to_the_wall(tmp_path):
    rows = rows_of(exported(tmp_path, "b.csv", "--table", "blocks"))
    found = {(float(r["X (m)"]), float(r["Y (m)"])): (r["Level"], r["Cameras"]) for r in rows}
    assert len(rows) == 200 and rows[0]["Area"] == "北門"
    assert found == {
        (x + 0.5, y + 0.5): ("high", "1") if x < 10 else ("", "0")
        for x in range(20)
        for y in range(10)
    }


def sheets_in(path):
    """Read from the XML itself, without the library that wrote it."""
    with zipfile.ZipFile(path) as book:
        parts = {
            n: ElementTree.fromstring(book.read(n)) for n in book.namelist() if n.endswith(".xml")
        }
    shared = ["".join(text.itertext()) for text in parts.get("xl/sharedStrings.xml", ())]

    def value(cell):
        assert cell.find("{*}f") is None
        text = "".join(cell.itertext())
        return {
            "s": lambda: shared[int(text)],
            "inlineStr": lambda: text,
            "n": lambda: float(text),
        }[cell.get("t")]()

    return {
        sheet.get("name"): {
            cell.get("r"): value(cell)
            for cell in parts[f"xl/worksheets/sheet{n}.xml"].iterfind(".//{*}c")
        }
        for n, sheet in enumerate(parts["xl/workbook.xml"].iterfind(".//{*}sheet"), 1)
    }


def test_the_workbook_has_numbers_and_plain_text(tmp_path):
    sheets = sheets_in(exported(tmp_path, "b.xlsx", "--time", "0.5", document=moving()))
    # The scene has no requirements or fragments, and so no sheets of them.
    assert list(sheets) == ["Summary", "Schedule", "Targets", "Areas", "Cameras", "Timeline"]
    assert [sheets["Schedule"][f"B{row}"] for row in range(2, 6)] == [*NAMES[:3], "bell "]
    assert (sheets["Schedule"]["C2"], sheets["Areas"]["B2"], sheets["Areas"]["C2"]) == (5, 0.5, 100)
    assert sheets["Targets"]["C2"] == pytest.approx(0.25)
