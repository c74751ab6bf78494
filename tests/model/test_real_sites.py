"""Openings, raised bodies, fisheyes, faces, privacy and night, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

from viewfield.model import (
    Area,
    Camera,
    Circle,
    Fisheye,
    Fragment,
    Line,
    Obstacle,
    Opening,
    Rectangle,
    Require,
    Scene,
    SceneError,
    Sector,
    Settings,
    Target,
    evaluate,
    replace,
)
from viewfield.model.evaluation.probe import probe
from viewfield.model.geometry import direction
from viewfield.model.sight.quality import focal_pixels

CAMERA = Camera(id="c", position=(0, 0), fov=Sector(90, 40))
WALL = Obstacle(id="wall", outline=Line(((4, -50), (4, 50))))
DOOR = Opening(id="door", position=(4, 0), rotation=90, outline=Rectangle((1, 0.2)))


def sees(point, plane=0, camera=CAMERA, **parts):
    result = evaluate(Scene(cameras=[camera], **parts))
    return bool(result.site.view(result.scene.cameras[0], plane).sees(np.array([point]))[0])


def test_a_window_shows_the_floor_between_the_shadows_of_its_sill_and_top():
    window = replace(DOOR, see_through=True, sill=1, top=2)
    # From 3 m up and 4 m away, they fall at 4 × 3 / 2 = 6 m and at 4 × 3 / 1 = 12 m.
    seen = [sees(x, obstacles=[WALL], openings=[window]) for x in (5.99, 6.01, 11.99, 12.01)]
    assert seen == [False, True, True, False]


def test_one_setting_opens_every_door_but_no_window():
    opened = {"obstacles": [WALL], "settings": Settings(doors_open=True)}
    assert not sees(8, obstacles=[WALL], openings=[DOOR])
    assert sees(8, openings=[DOOR], **opened)
    assert not sees(8, openings=[replace(DOOR, sill=0.1)], **opened)


@pytest.mark.parametrize("origin", [0, 512_345.678 + 5_412_345.678j])
@pytest.mark.parametrize("turn", [0, 17.3, 45, 123.456])
def test_an_opening_exactly_as_thick_as_its_wall_goes_right_through_and_leaks_nothing(origin, turn):
    def posed(item, at):
        place = origin + at * direction(turn)
        return replace(item, position=(place.real, place.imag))

    camera = posed(replace(CAMERA, heading=turn, height=2), 0)
    door = posed(replace(DOOR, rotation=90 + turn), 4)
    faces = Line(((-0.1, -50), (-0.1, 50), (0.1, 50), (0.1, -50)))
    for outline in (Rectangle((0.2, 100)), faces):
        wall = posed(Obstacle(id="wall", outline=outline, rotation=turn), 4)
        shut, opened = (
            evaluate(Scene(cameras=[camera], obstacles=[wall], openings=[opening]))
            for opening in (door, replace(door, see_through=True))
        )
        # The triangle before the wall and the doorway's near half; then the wedge through it.
        assert shut.cameras["c"].visible_area == approx(3.9**2 + 0.1, abs=1e-4)
        wedge = 40**2 * math.atan(0.5 / 4.1) - 0.5 * 4.1
        assert opened.cameras["c"].visible_area == approx(3.9**2 + 0.2 + wedge, abs=1e-3)


def test_a_canopy_hides_a_scaled_copy_of_itself_and_its_floor_counts():
    canopy = Obstacle(id="o", outline=Circle(1), base=2, height=3)
    above = replace(CAMERA, height=6, fov=Sector(360, 10))
    floor = Area(id="a", outline=Rectangle((2, 2)), block=(1, 1))
    result = evaluate(Scene(cameras=[above], obstacles=[canopy], areas=[floor]))
    assert result.cameras["c"].visible_area == approx(math.pi * (10**2 - 2**2))
    assert (result.areas["a"].blocks, result.areas["a"].coverage) == (4, 0)


@pytest.mark.parametrize("height", [2, 2.5])
def test_a_camera_on_a_wall_under_a_canopy_stays_outside(height):
    wall = Obstacle(id="wall", outline=Rectangle((2, 9)), position=(-1, 0))
    canopy = Obstacle(id="o", outline=Rectangle((2, 4)), position=(1, 0), base=2.5, height=3)
    camera = replace(CAMERA, height=height, heading=20)
    assert sees(8, camera=camera, obstacles=[wall, canopy])
    assert sees(8, camera=camera, obstacles=[replace(WALL, position=(-4, 0)), canopy])


def test_a_fisheye():
    fisheye = replace(CAMERA, fov=Fisheye(182, 20), resolution=(4000, 2992))
    assert focal_pixels(fisheye) / 125 == approx(7.54, abs=0.005)
    narrow = evaluate(Scene(cameras=[replace(fisheye, fov=Fisheye(120, 20))]))
    assert narrow.cameras["c"].visible_area == approx(math.pi * 27)
    # 0.1 m above the lens, it sees only what is within 1° of level: beyond 5.73 m.
    assert [sees(x, 3.1, fisheye) for x in (5.7, 5.8)] == [False, True]


def notes(area, *cameras):
    found = probe(evaluate(Scene(cameras=cameras, areas=[area])), 0, 0)
    return found.summary, [line.note.split(" · ")[0] for line in found.lines]


def test_the_probe_says_why_a_face_is_of_no_use():
    need = Require(level="high", facing=0, max_side=45, max_down=30)
    door = Area(id="a", outline=Rectangle((1, 1)), block=(1, 1), view_height=1.6, require=need)

    def note(position, height=2.6, reach=20):
        camera = Camera(id="c", position=position, height=height, fov=Sector(360, reach))
        return notes(door, camera)[1][0]

    assert note((4, 0)) == "high"
    assert note((4, 0), reach=5) == "below high"
    assert note((0.9, 0)) == "too steep (48°)"
    assert note((1.73, 0)) == "too steep (30.1°)"
    assert note((2, 4)) == "too far to the side (63°)"
    assert note((-4, 1)) == "sees the back of the head"


def test_the_probe_says_why_a_plate_cannot_be_read():
    plate = Fragment(id="plate", start=0.85, end=0.9, max_side=30, max_down=30, min_density=250)
    car = Target(id="car", position=(10, 0), outline=Rectangle((2, 2)), fragments=(plate,))
    [line] = probe(evaluate(Scene(cameras=[CAMERA], targets=[car])), 9, 0.1).lines
    assert line.at_fault and line.note.startswith("under 250 px/m")


def test_a_private_area_names_the_cameras_that_need_a_mask():
    garden = Area(id="a", outline=Rectangle((1, 1)), block=(1, 1), private=True)
    camera = replace(CAMERA, position=(-5, 0))
    assert notes(garden, camera) == ("Seen by 1 camera: not private", ["needs a privacy mask"])
    masked = evaluate(Scene(cameras=[camera], areas=[replace(garden, masked=("c",))]))
    assert (masked.available, masked.total.coverage) == (True, None)


@pytest.mark.parametrize(
    "parts, message",
    [
        ({"openings": [replace(DOOR, sill=2.5)]}, 'opening "door": sill: it is above "top"'),
        ({"obstacles": [replace(WALL, base=3, height=2)]}, 'obstacle "wall": base: it is above'),
        (
            {"areas": [Area(id="a", outline=Circle(1), private=True, masked=("c9",))]},
            'area "a": masked: "c9" is not the id of any camera',
        ),
        ({"cameras": [replace(CAMERA, zoom_limits=(90, 30))]}, 'camera "c": zoom_limits'),
        ({"openings": [replace(DOOR, id=str(n)) for n in range(20_001)]}, "20,001 openings"),
    ],
)
def test_bad_values_are_refused_by_name(parts, message):
    with pytest.raises(SceneError, match=message):
        evaluate(Scene(**parts))
