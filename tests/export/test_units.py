"""Exports and import notes of a scene in feet, and exports of a kind that they do not know."""

import csv
import json

import ezdxf
import openpyxl
import pytest
from msgspec.structs import replace

from viewfield.model import Scene, evaluate
from viewfield.model.exporting import features
from viewfield.model.exporting.dxf import write_dxf
from viewfield.model.exporting.geojson import write_geojson
from viewfield.model.exporting.listings import write_csv
from viewfield.model.exporting.workbook import write_workbook
from viewfield.model.formats.samples import SAMPLES, load_sample
from viewfield.model.importing.camera_table import import_cameras
from viewfield.model.importing.drawing import default_choices, size_note
from viewfield.model.importing.geojson import read_geojson
from viewfield.model.scene import Mount, Rectangle
from viewfield.model.units import Units

FEET = Units(lengths="ft", currency="USD")
FOOT = 0.3048


def in_feet(name):
    return evaluate(replace(load_sample(name), units=FEET))


def first_row(result, name, folder):
    write_csv(result, name, folder / "table.csv")
    with (folder / "table.csv").open(encoding="utf-8-sig", newline="") as file:
        return next(csv.DictReader(file))


@pytest.mark.parametrize("name", SAMPLES)
def test_a_schedule_in_feet_imports_back_to_the_same_cameras(name, tmp_path):
    result = in_feet(name)
    cameras = result.scene.cameras
    row = first_row(result, "schedule", tmp_path)
    assert float(row["Range (ft)"]) == pytest.approx(cameras[0].fov.range / FOOT)
    assert {"Price (USD)", "Zones (ft)", "Focal length (mm)"} <= row.keys()
    write_workbook(result, tmp_path / "book.xlsx")
    # A camera keeps its switch only where the scene has it.
    site = replace(result.scene, cameras=(), alternatives=(), areas=())
    for file in ("table.csv", "book.xlsx"):
        assert (
            import_cameras(site if site.switches else Scene(), tmp_path / file).scene.cameras
            == cameras
        )


def test_areas_and_coordinates_are_in_feet(tmp_path):
    metric, result = evaluate(load_sample("shop")), in_feet("shop")
    area = float(first_row(metric, "areas", tmp_path)["Covered area"]) / FOOT**2
    assert float(first_row(result, "areas", tmp_path)["Covered area (ft²)"]) == pytest.approx(area)
    x = float(first_row(metric, "blocks", tmp_path)["X (m)"]) / FOOT
    assert float(first_row(result, "blocks", tmp_path)["X (ft)"]) == pytest.approx(x, abs=1e-5)
    write_workbook(result, tmp_path / "book.xlsx")
    heading, cell = openpyxl.load_workbook(tmp_path / "book.xlsx")["Areas"]["C"][:2]
    assert (heading.value, cell.value) == ("Covered area (ft²)", pytest.approx(area))
    assert "ft²" in cell.number_format


def test_a_map_stays_in_metres_and_its_size_is_told_in_feet(tmp_path):
    write_geojson(evaluate(load_sample("shop")), tmp_path / "m.geojson")
    write_geojson(in_feet("shop"), tmp_path / "ft.geojson")
    assert (tmp_path / "m.geojson").read_bytes() == (tmp_path / "ft.geojson").read_bytes()
    wall = {"type": "LineString", "units": "m", "coordinates": [[0, 0], [30.48, 3.048]]}
    (tmp_path / "wall.geojson").write_text(json.dumps(wall))
    drawing = read_geojson(tmp_path / "wall.geojson", Scene())
    note = size_note(drawing, default_choices(drawing), FEET)
    assert note.text == "The map spans 100.0 × 10.0 ft."


def test_a_scene_in_feet_is_told_that_bare_lengths_are_metres(tmp_path):
    (tmp_path / "list.csv").write_text("x,y,heading,angle,range\n1,2,0,90,10\n")
    note = "Lengths that name no unit were read as metres."
    assert note in import_cameras(Scene(units=FEET), tmp_path / "list.csv").notes
    assert note not in import_cameras(Scene(), tmp_path / "list.csv").notes


def test_a_kind_that_the_exports_do_not_name_keeps_its_own_identity(tmp_path, monkeypatch):
    monkeypatch.setattr(features, "_NOT_EXPORTED", ())
    result = evaluate(Scene(mounts=(Mount(id="m", outline=Rectangle((2, 1))),)))
    write_dxf(result, tmp_path / "plan.dxf")
    entities = ezdxf.readfile(tmp_path / "plan.dxf").modelspace()
    assert [entity.dxf.layer for entity in entities] == ["VF-MOUNTS"]
    write_geojson(result, tmp_path / "plan.geojson")
    [layer] = read_geojson(tmp_path / "plan.geojson", Scene()).layers
    assert (layer.name, layer.role) == ("Mounts", "background")
