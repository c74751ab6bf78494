"""Fisheyes, panoramas, multi-head units, corridor mode, varifocal lenses and night."""

import math

import numpy as np
import pytest

from viewfield.model import (
    Area,
    Camera,
    Fisheye,
    Frustum,
    Panorama,
    Rectangle,
    Requirements,
    Scene,
    Sector,
    evaluate,
    replace,
)
from viewfield.model.editing.cameras import devices
from viewfield.model.equipment import lenses, optics
from viewfield.model.equipment.camera_models import (
    GENERIC_MODELS,
    camera_from_model,
    with_model,
    zoomed,
)
from viewfield.model.evaluation.night import review, with_night
from viewfield.model.exporting.schedule import schedule_table
from viewfield.model.formats.csv_file import save_table
from viewfield.model.importing.camera_table import import_cameras
from viewfield.model.importing.catalogue import read_catalogue
from viewfield.model.scene import items
from viewfield.model.sight.quality import focal_pixels
from viewfield.model.sight.view import View
from viewfield.model.summaries.comparison import cost_of

CAMERA = Camera(id="c", position=(0, 0), fov=Frustum(90, 20, 58.72, 30), price=500)
MODELS = {model.name: model for model in GENERIC_MODELS}
UNIT = Scene(cameras=tuple(devices.new_heads(Scene(), CAMERA, 4)))


@pytest.mark.parametrize("seed", range(30))
def test_a_panorama_sees_the_points_within_its_two_angles(seed):
    random = np.random.default_rng(seed)
    fov = Panorama(
        random.choice([120, 180, 270, 360]), 15, random.uniform(20, 120), random.uniform(0, 70)
    )
    camera, plane = replace(CAMERA, fov=fov, heading=40), random.choice([0, 1.6, 4])
    points = random.uniform(-16, 16, 2000) + 1j * random.uniform(-16, 16, 2000)
    down = np.degrees(np.arctan2(camera.height - plane, abs(points)))
    aside = np.angle(points * np.exp(-1j * math.radians(40)), deg=True)
    expected = (abs(down - fov.tilt) <= fov.vertical_angle / 2) & (abs(aside) <= fov.angle / 2)
    assert (View(camera, [], plane).sees(points) == expected & (abs(points) <= 15)).all()


@pytest.mark.parametrize("lens", ["rectilinear", "equidistant"])
def test_corridor_mode_keeps_the_pixel_density_and_can_be_undone(lens):
    camera = replace(CAMERA, lens=lens, zoom_limits=(30, 100))
    turned = optics.with_corridor_mode(camera, True)
    assert (turned.resolution, turned.fov.vertical_angle) == ((1080, 1920), 90)
    assert focal_pixels(turned) == pytest.approx(focal_pixels(camera))
    assert lenses.focal_length(turned) == pytest.approx(lenses.focal_length(camera))
    back = optics.with_corridor_mode(turned, False)
    assert (back.fov.angle, *back.zoom_limits) == pytest.approx((90, 30, 100))


def test_a_varifocal_lens_stops_at_its_ends():
    camera = with_model(CAMERA, zoomed(MODELS["Generic bullet"], 45))
    assert (camera.fov.angle, camera.zoom_limits) == (45, (30, 100))
    for edit in (optics.with_view_angle, lenses.with_angle):
        assert [edit(camera, angle).fov.angle for angle in (5, 60, 170)] == [30, 60, 100]
    assert lenses.with_focal_length(camera, 50).fov.angle == 30


def test_heads_move_and_switch_together_but_are_aimed_alone():
    head = UNIT.cameras[1]
    assert len(devices.with_other_heads(UNIT, [replace(head, heading=5)])) == 1
    after = devices.with_other_heads(UNIT, [replace(head, position=(2, 3), enabled=False)])
    assert {(h.position, h.enabled) for h in after} == {((2, 3), False)}
    assert sorted(h.heading % 360 for h in after) == [0, 90, 180, 270]


def test_a_unit_is_priced_once_and_its_copy_is_another_unit():
    assert cost_of(UNIT.cameras) == 500
    assert sum(cells.count(500) for _, cells in schedule_table(UNIT.cameras).rows) == 1
    copies = items.copies(UNIT, UNIT.cameras, 1)
    assert {(head.device, head.name[:6]) for head in copies} == {("Unit 2", "Unit 2")}
    assert cost_of([*UNIT.cameras, *copies]) == 1000


def test_renaming_a_unit_renames_all_its_heads():
    after = devices.with_other_heads(UNIT, [replace(UNIT.cameras[0], device="Yard")])
    assert [(h.device, h.name) for h in after] == [
        ("Yard", f"Yard, head {n}") for n in (1, 2, 3, 4)
    ]


def test_a_head_is_added_in_the_widest_gap():
    three = devices.without_head(UNIT, UNIT.cameras[1])
    added = devices.with_head_added(three, three.cameras[0]).cameras[-1]
    assert (added.heading, added.name) == (90, "Unit 1, head 2")


def test_a_model_brings_its_number_of_heads():
    unit = devices.with_device_model(
        Scene(cameras=(CAMERA,)), [CAMERA], MODELS["Generic multi-head"]
    )
    assert [head.device for head in unit.cameras] == ["Unit 1"] * 4
    [lone] = devices.with_device_model(unit, unit.cameras[:2], MODELS["Generic fisheye"]).cameras
    assert (lone.device, lone.fov) == ("", Fisheye(180, 8))


def test_night_names_what_only_the_dark_breaks():
    camera = replace(CAMERA, fov=Sector(360, 20), night_range=5)
    floor = Area(id="a", position=(0, 0), outline=Rectangle((20, 20)))
    scene = Scene(
        cameras=(camera,), areas=(floor,), requirements=Requirements(min_coverage=0.9, min_aqm=2)
    )
    [failure] = review(evaluate(scene)).night_failures
    assert (failure.key, failure.actual) == ("min_coverage", pytest.approx(math.pi / 16, abs=0.02))
    night = with_night(scene, True)
    assert review(evaluate(night)).night_failures == []


def test_every_kind_comes_back_from_its_schedule(tmp_path):
    made = [replace(camera_from_model(m, Scene(), 0j, 20), id=m.name) for m in GENERIC_MODELS]
    made += [optics.with_corridor_mode(replace(made[1], id="corridor"), True), *UNIT.cameras]
    save_table(schedule_table(made), tmp_path / "cameras.csv")
    assert import_cameras(Scene(), tmp_path / "cameras.csv").scene.cameras == tuple(made)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("fisheye,12MP,360,10", ("fisheye", 180, 1, 10)),
        ('panoramic,2x4MP,180 horizontal,"IR 850 nm, 100 ft"', ("panorama", 180, 1, 30.48)),
        ("panoramic,4x5MP,360,up to 30m", ("frustum", 90, 4, 30)),
        ("panoramic,3x5MP,270 maximum,", ("frustum", 90, 3, None)),
        ("box,2MP,100,none", ("frustum", 100, 1, 0)),
    ],
)
def test_catalogue_rows_become_their_kind(tmp_path, cells, expected):
    (tmp_path / "c.csv").write_text(f"model,type,resolution,fov,IR range\nM,{cells}\n")
    [model] = read_catalogue(tmp_path / "c.csv").models
    assert (model.shape, model.angle, model.heads, model.night_range) == pytest.approx(expected)
