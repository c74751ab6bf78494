"""Exports and the report cover the whole building."""

import json

import ezdxf
import pytest

from tests.model.buildings import BUILDING
from viewfield.cli.main import main
from viewfield.model import Scene, evaluate, failures, plot, replace, save
from viewfield.model.importing.camera_table import import_cameras
from viewfield.model.reporting.parts import Card, Plan
from viewfield.model.reporting.report import build_report
from viewfield.model.studies.failures.summary import loss_table
from viewfield.model.summaries.job_tables import privacy_table


@pytest.fixture
def export(tmp_path):
    save(BUILDING, tmp_path / "site.json")

    def run(name, *flags, status=0):
        path = tmp_path / name
        assert main(["export", str(tmp_path / "site.json"), "-o", str(path), *flags]) == status
        return path

    return run


def test_the_schedule_brings_cameras_back_to_their_storeys(export):
    path = export("cameras.csv")
    assert [c.storey for c in import_cameras(BUILDING, path).scene.cameras[2:]] == ["g", "u"]
    fresh = import_cameras(Scene(), path).scene
    assert [storey.name for storey in fresh.storeys] == ["Ground", "Upper"]
    assert [c.storey for c in fresh.cameras] == [storey.id for storey in fresh.storeys]


def test_a_drawing_has_layers_for_each_storey(export):
    drawing = ezdxf.readfile(export("plan.dxf", "--storey", "upper"))
    layers = [drawing.layers.get(each.dxf.layer) for each in drawing.modelspace().query("INSERT")]
    assert {layer.dxf.name: layer.is_on() for layer in layers} == {
        "VF-CAMERAS-S1-GROUND": False,
        "VF-CAMERAS-S2-UPPER": True,
    }


def test_every_feature_of_a_map_names_its_storey(export):
    features = json.loads(export("plan.geojson").read_text("utf-8"))["features"]
    found = {(each["properties"]["id"], each["properties"]["storey"]) for each in features}
    assert found == {(i.id, BUILDING.storey_of(i)) for i in BUILDING.items.values()}


def test_a_picture_shows_the_storey_asked_for(qapp, export, capsys):
    text = export("plan.svg", "--storey", "Upper").read_text("utf-8")
    assert "above" in text
    assert "below" not in text
    export("plan.png", "--storey", "attic", status=2)
    assert "the storeys are Ground, Upper" in capsys.readouterr().err


def test_the_report_has_a_plan_of_each_storey():
    report = build_report(BUILDING)
    cards = [part for part in (*report.front, *report.sections[0].parts) if isinstance(part, Card)]
    plans = [part for card in cards for part in card.parts if isinstance(part, Plan)]
    assert [list(plan.result.areas) for plan in plans] == [["hall"], ["loft"]]


def test_plot_draws_every_storey_or_one():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    result = evaluate(BUILDING)
    assert [ax.get_title("left") for ax in plot(result).figure.axes] == ["Upper", "Ground"]
    assert [ax.get_title("left") for ax in plot(result, storey="u").figure.axes] == ["Upper"]
    pyplot.close("all")


def test_tables_of_failures_and_privacy_name_the_storey():
    private = replace(BUILDING, areas=tuple(replace(a, private=True) for a in BUILDING.areas))
    for table in (loss_table(failures(BUILDING)), privacy_table(evaluate(private))):
        assert table.columns[-1].title == "Storey"
        assert [cells[-1] for _, cells in table.rows] == ["Ground", "Upper"]


def test_importing_a_map_says_that_its_storeys_are_merged(export, tmp_path, capsys):
    main(["import", str(export("plan.geojson")), "-o", str(tmp_path / "back.json")])
    assert "The map has 2 storeys" in capsys.readouterr().err
