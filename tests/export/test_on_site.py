"""Mounts, problems and guarded areas in what is handed over."""

import csv
import json

import pytest

from tests.export.test_installation_drawing import texts_of
from tests.gui.test_fences import CAMERAS, GUARDED, YARD, line, ring
from viewfield.gui.export.formats import DRAWING, FORMATS
from viewfield.gui.export.request import ExportRequest
from viewfield.model import Rectangle, Require, Route, Scene, Target, evaluate, replace
from viewfield.model.importing.camera_table import import_cameras
from viewfield.model.progress import no_progress
from viewfield.model.scene.values import Accepted

SEALED = replace(YARD, obstacles=(*YARD.obstacles, line("vault", *ring(2, 3, 8, 9))))


def export(scene, kind, path):
    kind.write(ExportRequest(scene, evaluate(scene)), path, no_progress)
    return path


def test_the_schedule_names_mounts_and_leaves_them_automatic(tmp_path):
    scene = replace(YARD, cameras=(*CAMERAS[:2], replace(CAMERAS[2], mount="pole")))
    path = export(scene, FORMATS[".csv"], tmp_path / "cameras.csv")
    rows = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    assert [row["Mount"] for row in rows] == ["pole (automatic)", "wall (automatic)", "pole"]
    assert import_cameras(Scene(), path).scene.cameras == scene.cameras
    assert "Mount" not in export(replace(YARD, areas=()), FORMATS[".csv"], path).read_text("utf-8")


@pytest.mark.parametrize("scene", [YARD, SEALED], ids=["open", "sealed"])
@pytest.mark.parametrize(
    "kind", [*(FORMATS[s] for s in (".pdf", ".html", ".xlsx", ".dxf")), DRAWING]
)
def test_a_guarded_area_is_exported(qapp, tmp_path, scene, kind):
    assert export(scene, kind, tmp_path / f"out{kind.suffix}").stat().st_size


@pytest.mark.parametrize(("scene", "watched", "met"), [(YARD, 0, False), (SEALED, None, True)])
def test_a_map_keeps_the_walk_apart_from_the_floor(tmp_path, scene, watched, met):
    scene = replace(scene, areas=(replace(GUARDED, require=Require()),))
    features = json.loads(export(scene, FORMATS[".geojson"], tmp_path / "m.geojson").read_text())
    [own] = (f["properties"] for f in features["features"] if "guarded" in f["properties"])
    assert (own["guarded"], own.get("watched"), own["guarded_met"]) == (2, watched, met)
    assert (own["required_share"], own["met"]) == (0, False)


def test_the_drawing_lists_every_problem_even_on_a_route_that_it_leaves_out(qapp, tmp_path):
    van = Target(
        id="van", outline=Rectangle((4, 2)), route=Route(points=((0, 2), (90, 2)), speed=1)
    )
    cameras = tuple(replace(CAMERAS[0], id=f"c{n}", position=(n + 0.5, 2)) for n in range(70))
    reason = "A bollard keeps vans off. " * 12 + "Agreed with the client"
    accepted = (Accepted(kind="mount", id="c0", cameras=("c0",), reason=reason),)
    scene = replace(YARD, cameras=cameras, targets=(van,), accepted=accepted)
    pages = texts_of(export(scene, DRAWING, tmp_path / "d.pdf"))
    # The PDF's reader puts spaces where it likes.
    text = "".join("".join(pages).split())
    assert "Pole, under its camera" in pages[0] and "69openproblemsand1accepted" in text
    assert text.count("standsontherouteofvan") == 70 and reason.replace(" ", "") in text
