"""Camera models, and the catalogues that they come from."""

import csv
import math
from pathlib import Path

import pytest

from viewfield.model import Camera, Frustum, Scene, SceneError, Sector, Triangle, replace
from viewfield.model.equipment import camera_models, lenses
from viewfield.model.equipment.camera_models import (
    GENERIC_MODELS,
    CameraModel,
    model_from_camera,
    with_model,
)
from viewfield.model.equipment.model_search import search_terms, search_words
from viewfield.model.importing.catalogue import read_catalogue
from viewfield.model.importing.imported import add_imported
from viewfield.model.importing.models_file import delete_model, load_models, save_model
from viewfield.model.sight.quality import focal_pixels
from viewfield.model.spreadsheets.data_sheets import (
    angles_in,
    horizontal_angle,
    sensor_width_in,
    size_in,
)

REAL = Path(__file__).parents[3] / "shared/real/tables/cctv_catalogue.csv"
CAMERA = Camera(id="c", name="Door", position=(1, 2), heading=30, fov=Frustum(70, 9, 40, 25))


@pytest.mark.parametrize(
    ("text", "angles"),
    [
        ("103h", (103, 103, False, None)),
        ("104-34 horizontal", (104, 34, False, None)),
        ("34° ~ 104,5°", (104.5, 34, False, None)),
        ("1.035E+02", (103.5, 103.5, False, None)),
        ("１０３．５º", (103.5, 103.5, False, None)),
        ("130 diagonal", (130, 130, True, None)),
        ("150 diagonal / 120 horizontal", (120, 120, False, None)),
        ("2.8 mm: H 102°, V 55°, D 120°", (102, 102, False, 55)),
        ("D: 120 H: 102 V: 55", (102, 102, False, 55)),
        ("102° x 55°", (102, 102, False, 55)),
        ("100-36 horizontal / 53-20 vertical", (100, 36, False, 53)),
        ("105 horizontal (2.8mm) / 88 horizontal (4mm)", (105, 105, False, None)),
        ("25x zoom, 58-2.8", (58, 2.8, False, None)),
        ("360 (4x 90°)", (360, 360, False, None)),
        ("180 panoramic + 360deg PT + 140deg tilt", (180, 180, False, None)),
    ],
)
def test_fields_of_view_in_words(text, angles):
    assert angles_in(text) == angles


@pytest.mark.parametrize("text", ["", "N/A", "2.8mm", "355 pan / 90 tilt", "360 (pan/tilt)", "900"])
def test_what_is_no_field_of_view(text):
    with pytest.raises(SceneError):
        angles_in(text)


def test_a_diagonal_angle_is_narrowed_by_the_shape_of_the_picture():
    # A 50 mm lens on 36 × 24 mm film.
    assert horizontal_angle(46.79, (3600, 2400), False) == pytest.approx(39.6, abs=0.02)
    assert horizontal_angle(150, (4000, 3000), True) == 120


def test_stated_pixels_come_before_a_class():
    assert size_in("4MP (2688x1520)", 90) == (2688, 1520)
    assert size_in("4K + 2K dual-lens / 12 MP", 90) == (3840, 2160)
    assert size_in("4x2MP", 180) == (7680, 1080)


def test_unusable_rows_are_counted_by_cause(tmp_path):
    (path := tmp_path / "list.csv").write_text(
        "Price list\nMake;Model;FOV;MP;Price\nAcme;A;100-30;4;1.299,50\nAcme;B;;2\n"
        "Acme;C;355 pan;2\nAcme;D;60;\nAcme;Acme E;60;2;on request\nAcme;F;60;2;-5\n"
    )
    catalogue = read_catalogue(path)
    assert [(m.name, m.narrowest, m.price) for m in catalogue.models] == [
        ("Acme A", 30, 1299.5),
        ("Acme E", None, None),
    ]
    assert catalogue.unusable == {
        "no field of view": [4],
        "only a pan range": [5],
        "no resolution": [6],
        "an impossible price": [8],
    }
    assert catalogue.summary.startswith("2 models. Left out 4 rows: 1 with no field of view")


@pytest.mark.skipif(not REAL.exists(), reason="the real catalogue is not here")
def test_every_real_row_is_a_valid_camera_or_accounted_for():
    catalogue = read_catalogue(REAL)
    assert len(catalogue.models) + sum(map(len, catalogue.unusable.values())) == 1314
    assert len(catalogue.models) > 1000
    assert not any("PPIC42520" in model.name for model in catalogue.models)
    add_imported(Scene(), [with_model(CAMERA, model) for model in catalogue.models])


@pytest.mark.parametrize("model", GENERIC_MODELS, ids=lambda model: model.kind)
def test_fitting_keeps_the_mounting(model):
    [after] = add_imported(Scene(), [with_model(CAMERA, model)]).scene.cameras
    assert (after.id, after.name, after.position, after.heading) == ("c", "Door", (1, 2), 30)
    assert (after.model, after.fov.angle) == (model.name, model.angle)
    assert after.fov.tilt == 25 if model.angle < 180 else after.fov.name == model.shape


@pytest.mark.parametrize("fov", [CAMERA.fov, Sector(200, 5), Sector(90, 5), Triangle(60, 5)])
def test_a_camera_fits_its_own_model(fov):
    camera = replace(CAMERA, fov=fov, model="M", price=5, sensor_width=4, resolution=(800, 600))
    assert with_model(camera, model_from_camera(camera)) == camera


@pytest.mark.parametrize("fov", [Sector(90, 2.4), Triangle(60, 2.4), Frustum(70, 2.4, 40, 25)])
def test_a_model_changes_neither_the_shape_nor_its_own_pixel_density(fov):
    camera = with_model(replace(CAMERA, fov=fov), CameraModel(name="M", angle=90))
    assert replace(camera.fov, angle=fov.angle) == fov or camera.fov.tilt == 25
    assert focal_pixels(camera) == pytest.approx(960)


@pytest.fixture
def listed(tmp_path):
    (path := tmp_path / "list.csv").write_text(
        "model;type;fov;resolution;mp;sensor;lens\n"
        'DS-2A;dome;103 horizontal (2.8mm) / 84 horizontal (4mm);2K QHD;4;1/3" CMOS\n'
        "B;dome;;1920x1080;;1/2.8;2,8-12\n"
        "C;bullet;105 wide + 45 tele (8mm);12MP;12;CMOS\n"
    )
    return read_catalogue(path).models


def test_a_data_sheets_figures_are_kept_and_others_are_estimates(listed):
    stated, zoom, dual = (with_model(CAMERA, model) for model in listed)
    assert (stated.fov.angle, lenses.focal_length(stated), stated.sensor_width) == (103, 2.8, 4.8)
    assert "as given" in lenses.describe_estimate(stated)
    assert (listed[1].angle, listed[1].narrowest) == pytest.approx((107, 27), abs=1)
    assert lenses.describe_estimate(zoom).startswith("The angle is an estimate")
    assert lenses.describe_estimate(dual).startswith("The focal length is an estimate")
    assert camera_models.zoomed(listed[1], 50).focal_length is None


@pytest.mark.parametrize(
    ("text", "width"),
    [('4x 1/2.8" CMOS', 5.6), ("1/3-inch", 4.8), ("1″ CMOS", 13.2), ("1/2,6", 5.6), ("CMOS", None)],
)
def test_sensor_formats(text, width):
    assert sensor_width_in(text) == width


def found(catalogue, query):
    return [model.name for model in catalogue if search_terms(model).match(search_words(query))]


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("Dome 4MP", ["DS-2A"]),
        ("4 megapixel 2k ds2a", ["DS-2A"]),
        ("2mp", ["B"]),
        ("1080p varifocal 1920 × 1080", ["B"]),
        ("2,8 mm", ["DS-2A", "B"]),
        ("8mm", []),
    ],
)
def test_searching_in_the_words_of_the_trade(listed, query, names):
    assert found(listed, query) == names


@pytest.mark.skipif(not REAL.exists(), reason="the real catalogue is not here")
def test_a_search_of_the_real_catalogue_agrees_with_its_columns():
    with REAL.open(encoding="utf-8") as file:
        rows = [(row["brand"], row["type"], row["megapixels"]) for row in csv.DictReader(file)]
    names = found(read_catalogue(REAL).models, "hikvision dome 4mp")
    assert len(names) == rows.count(("Hikvision", "dome", "4"))


def test_zooming_in_sees_further():
    model = CameraModel(name="M", angle=104, narrowest=34, resolution=(2592, 1944))
    assert camera_models.distance_for(camera_models.zoomed(model, 34), "detect") == pytest.approx(
        169.6, abs=0.05
    )
    wide = replace(model, lens="equidistant")
    assert camera_models.distance_for(wide, "recognise") == pytest.approx(
        2592 / math.radians(104) / 125
    )
    with pytest.raises(SceneError, match="34° to 104°"):
        camera_models.zoomed(model, 33)


def test_own_models_are_kept_and_a_broken_file_is_left_alone(tmp_path):
    path, model = tmp_path / "new" / "models.json", model_from_camera(CAMERA)
    for saved in (model, GENERIC_MODELS[1], replace(model, price=9)):
        save_model(path, saved)
    assert load_models(path) == (GENERIC_MODELS[1], replace(model, price=9))
    delete_model(path, model.name)
    assert load_models(path) == GENERIC_MODELS[1:2]
    path.write_text('[{"name": "M"}]')
    with pytest.raises(SceneError, match=r"models\.json.*angle"):
        save_model(path, model)
    assert path.read_text() == '[{"name": "M"}]'
