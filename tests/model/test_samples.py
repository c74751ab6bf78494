"""The samples of real sites are designs that hold on site."""

import pytest

from viewfield.model import evaluate, load_sample, replace
from viewfield.model.building.mounts import holders_in
from viewfield.model.equipment.camera_models import GENERIC_MODELS, camera_to_mount
from viewfield.model.equipment.optics import usual_lens
from viewfield.model.importing.camera_table import import_cameras
from viewfield.model.scene import Scene
from viewfield.model.scene.items import with_items, with_value
from viewfield.model.sight.quality import focal_pixels, lens_of

SITES = "shop", "house", "hotel", "warehouse", "yard"


@pytest.mark.parametrize("night", [False, True])
@pytest.mark.parametrize("name", SITES)
def test_a_sample_is_green_with_nothing_accepted(name, night):
    result = evaluate(with_value(load_sample(name), ("settings", "night"), night))
    assert result.available and not result.problems and not result.scene.accepted


@pytest.mark.parametrize("name", SITES)
def test_a_sample_has_a_tour_a_currency_and_the_usual_lenses(name):
    scene = load_sample(name)
    assert scene.views and scene.units.currency
    assert name == "yard" or "pole" not in holders_in(scene).values()
    for camera in scene.cameras:
        assert lens_of(camera) == usual_lens(max(camera.zoom_limits or [camera.fov.angle]))


@pytest.mark.parametrize("off", ["east", "north", "west", "loading"])
def test_switching_off_one_camera_opens_a_way_into_the_yard(off):
    scene = load_sample("yard")
    [camera] = [camera for camera in scene.cameras if camera.id == off]
    result = evaluate(with_items(scene, [replace(camera, enabled=False)]))
    assert result.walks["yard"].watched < 2 and not result.available


def test_one_lens_identifies_as_far_wherever_it_came_from(tmp_path):
    table = tmp_path / "cameras.csv"
    table.write_text("x,y,heading,angle,range,tilt,resolution\n0,0,0,103,15,30,2560x1440\n")
    cameras = [
        *import_cameras(Scene(), table).scene.cameras,
        camera_to_mount(GENERIC_MODELS[0], Scene()),
        load_sample("shop").cameras[-1],
    ]
    assert [round(focal_pixels(camera) / 250, 2) for camera in cameras] == [5.7] * 3
