"""Focal lengths, sensors and angles: which is given, and which is an estimate."""

import math

import pytest
from pytest import approx

from viewfield.model import Camera, Frustum, Scene, SceneError, Sector, Triangle, replace
from viewfield.model.equipment import lenses, optics
from viewfield.model.formats.samples import load_sample
from viewfield.model.studies.generators import lay_grid, scatter

SHAPES = (Sector(60, 9), Triangle(60, 9), Frustum(60, 9, 30, 9))


def camera(fov=SHAPES[2], **fields):
    return Camera(id="c", position=(0, 0), fov=fov, **fields)


@pytest.mark.parametrize("fov", SHAPES)
def test_a_lens_has_one_angle_whatever_the_shape(fov):
    # Data sheets give 107° for 2.8 mm on 1/2.8".
    assert lenses.with_focal_length(camera(fov), 2.8).fov.angle == approx(107, abs=1)
    for lens, angle in (("rectilinear", 90), ("equidistant", math.degrees(2))):
        after = lenses.with_focal_length(camera(fov, sensor_width=8, lens=lens), 4)
        assert after.fov.angle == approx(angle, abs=1e-3)
        assert lenses.focal_length(replace(after, focal_length=None)) == approx(4, abs=1e-3)


def test_the_vertical_angle_follows_and_a_shape_has_its_limit():
    flat = lenses.with_focal_length(camera(sensor_width=8, lens="rectilinear"), 4)
    assert flat.fov.vertical_angle == approx(58.72, abs=0.01)
    with pytest.raises(SceneError, match="too wide"):
        lenses.with_focal_length(camera(), 0.5)


def test_only_the_estimate_follows_the_sensor():
    by_angle = lenses.with_sensor(camera(), 11.2)
    assert by_angle.fov == SHAPES[2]
    assert lenses.focal_length(by_angle) == approx(2 * lenses.focal_length(camera()))
    by_focal = lenses.with_sensor(lenses.with_focal_length(camera(), 2.8), 4.8)
    assert (by_focal.focal_length, lenses.angle_is_estimate(by_focal)) == (2.8, True)
    both = lenses.with_sensor(lenses.with_angle(by_focal, 103), 5.6)
    assert (both.fov.angle, both.focal_length, lenses.angle_is_estimate(both)) == (103, 2.8, False)


def test_another_angle_is_another_lens():
    given = camera(Sector(103, 9), focal_length=2.8)
    assert lenses.with_angle(given, 90).focal_length is None
    assert optics.with_view_angle(given, 90).focal_length is None
    assert lenses.with_angle(lenses.with_focal_length(given, 2.8), 30).focal_length is None
    assert optics.with_shape(given, "frustum").focal_length == 2.8


def test_a_new_camera_takes_the_equipment_but_not_the_limits():
    plain = camera(model="M", price=5, height=4)
    last = replace(plain, pan_limits=(0, 10), tilt_limits=(5, 20), keep_aim=True)
    assert replace(optics.new_camera(Scene(cameras=(last,)), "frustum", 5), id="c") == plain


def test_generated_copies_start_inside_their_pan_limits():
    scene, like = load_sample("field"), camera(heading=10, pan_limits=(0, 30))
    for copy in scatter(scene, like, 5).cameras[-5:] + lay_grid(scene, like, 1, 1).cameras[-1:]:
        assert [(limit - copy.heading) % 360 for limit in copy.pan_limits] == approx([350, 20])
