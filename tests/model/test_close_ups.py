import math

import numpy as np
import pytest

from viewfield.model import replace
from viewfield.model.coverage.jobs import FACE, PLATE
from viewfield.model.editing.figures import person
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.rendering import sensor
from viewfield.model.rendering.mesh import channels
from viewfield.model.rendering.sensor import close_up, plate_pixels
from viewfield.model.rendering.shots import best_shot, worst_counted_place
from viewfield.model.reporting.close_ups import close_up_parts, close_ups_of
from viewfield.model.scene import (
    Area,
    Camera,
    Line,
    Obstacle,
    Rectangle,
    Require,
    Scene,
    Sector,
    Settings,
)

# 1000 pixels to the radian.
WEST = Camera(
    id="w", position=(0, 0), height=4.6, resolution=(1000, 750), fov=Sector(math.degrees(1), 30)
)
EAST = replace(WEST, id="e", position=(14, 0), heading=180)


def result_of(*cameras, **parts):
    return evaluate_unchecked(Scene(cameras=cameras, **parts))


def plate_size(*view):
    pixels = close_up(*view).pixels
    covered = np.abs(channels(pixels) - channels(pixels[0, 0])).max(axis=2) > 8
    return covered.sum(axis=1).max(), covered.sum(axis=0).max()


def test_an_eu_plate_at_250_px_per_metre_is_130_pixels_wide():
    assert plate_size("EU", 250, 0, 0) == (130, pytest.approx(27.5, abs=1.5))
    assert plate_pixels("EU", 250, 0) == 130


@pytest.mark.parametrize("angle", [20, 45, -60, 75])
@pytest.mark.parametrize(
    ("style", "wide", "tall", "density"), [("EU", 0.52, 0.11, 250), ("US", 0.305, 0.152, 427)]
)
def test_a_plate_is_foreshortened_by_the_cosine(style, wide, tall, density, angle):
    cos, wide, tall = math.cos(math.radians(angle)), wide * density, tall * density
    # A pixel at each end may be partly covered.
    assert plate_size(style, density, 0, angle) == pytest.approx((wide * cos, tall), abs=2)
    assert plate_size(style, density, angle, 0) == pytest.approx((wide, tall * cos), abs=2)
    assert plate_pixels(style, density, angle) == pytest.approx(wide * cos)


def test_a_plate_cannot_be_read_from_behind():
    assert plate_size("EU", 250, 10, 120) == (0, 0)


@pytest.mark.parametrize("density", [100, 250, 500])
def test_a_head_is_about_16_cm_wide(density):
    pixels = close_up("face", density, 0, 0).pixels
    assert pixels.shape == (0.3 * density,) * 2
    brow = pixels[round(0.11 * density)]
    assert (brow != brow[0]).sum() == pytest.approx(0.16 * density, abs=2)


def test_the_face_turns_with_the_camera():
    def lips(down, side):
        red, green, blue = channels(close_up("face", 500, down, side).pixels).transpose(2, 0, 1)
        return ((red > 1.6 * green) & (blue > 0.88 * green)).nonzero()

    # The mouth is 70 mm ahead of the picture's middle. From the face's left it lies to the left.
    for side in (-30, 0, 30):
        assert lips(0, side)[1].mean() == pytest.approx(74.5 - 35 * np.sin(np.radians(side)), abs=6)
    assert lips(25, 0)[0].mean() > lips(0, 0)[0].mean() + 8
    assert not lips(0, 180)[0].size


def test_the_sensor_keeps_the_light_that_it_averages():
    light = [(channels(close_up("EU", d, 10, 20).pixels) ** 2.2).mean() for d in (10, 50, 400)]
    assert light == pytest.approx([light[-1]] * 3, rel=0.02)


@pytest.mark.parametrize("specimen", sensor.WINDOWS)
def test_next_to_no_density_is_one_pixel(specimen):
    assert close_up(specimen, 1e-9, 90, 0).pixels.shape == (1, 1)


def test_a_shot_has_the_density_and_angles_of_a_3_4_5_triangle():
    shot = best_shot(result_of(WEST), 4 + 0j, FACE, -np.exp(0.5j))
    assert shot[2:] == pytest.approx((200, math.degrees(math.atan(0.75)), -math.degrees(0.5)))


def test_the_best_camera_is_in_front_and_has_a_clear_view():
    assert best_shot(result_of(WEST, EAST), 6 + 0j, FACE).camera is WEST
    assert best_shot(result_of(WEST, EAST), 6 + 0j, FACE, 1).camera is EAST
    fence = Obstacle(id="f", outline=Line(((5, -3), (5, 3))), height=1.8)
    fenced = result_of(WEST, obstacles=(fence,))
    assert best_shot(fenced, 6 + 0j, FACE)
    assert not best_shot(fenced, 6 + 0j, PLATE)
    night = result_of(replace(WEST, night_range=5), settings=Settings(night=True))
    assert not best_shot(night, 6 + 0j, FACE)


def test_a_person_does_not_hide_their_own_face():
    assert best_shot(result_of(WEST, targets=(replace(person(), position=(6, 0)),)), 6 + 0j, FACE)


def test_the_report_shows_the_worst_place_that_counts():
    strip = Area(
        id="a",
        outline=Rectangle((20, 1)),
        position=(12, 0),
        block=(1, 1),
        view_height=1.6,
        require=Require(min_density=100),
    )
    result = result_of(WEST, areas=(strip, replace(strip, id="behind", position=(-20, 0))))
    # 100 px/m lasts to a slant of 10 m, which is 9.54 m in plan.
    assert worst_counted_place(result, result.graded_areas["a"]) == (9.5, ["w"])
    text, row = close_up_parts(close_ups_of(result, lambda _: None))
    assert "Light, focus and compression are not modelled" in text.words
    assert row.pictures[0].shot.density == pytest.approx(1000 / math.hypot(9.5, 3))
    assert row.pictures[1].shot is None
