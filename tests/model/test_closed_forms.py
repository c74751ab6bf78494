"""Figures that can be worked out by hand."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from tests.model import ray_caster
from tests.model.random_scenes import NATIONAL_GRID, U_SHAPE, shifted
from viewfield.model import (
    Camera,
    Circle,
    Fragment,
    Frustum,
    Line,
    Obstacle,
    Polygon,
    Rectangle,
    Route,
    Scene,
    Sector,
    Target,
    Triangle,
    evaluate,
)
from viewfield.model.geometry import as_pairs
from viewfield.model.scene.motion import pose_at
from viewfield.model.scene.perimeter import segment_bounds
from viewfield.model.sight.quality import pixel_density

ALL_ROUND = Sector(360, 20)
repeatable = settings(derandomize=True, deadline=None, database=None, max_examples=40)


def camera(fov=ALL_ROUND, position=(0, 0), id="c", **keys):
    return Camera(id=id, position=position, fov=fov, **keys)


def visible_area(camera, *obstacles):
    return evaluate(Scene(cameras=(camera,), obstacles=obstacles)).cameras["c"].visible_area


@repeatable
@given(st.floats(0.01, 5), st.floats(0.001, 14), st.floats(0, 360), st.booleans())
def test_a_circle_wholly_in_view(radius, gap, bearing, far_away):
    centre = (radius + gap) * ray_caster.unit(bearing)
    target = Target(id="t", outline=Circle(radius), position=(centre.real, centre.imag))
    scene = shifted(Scene(cameras=(camera(),), targets=(target,)), NATIONAL_GRID * far_away)
    assert evaluate(scene).etv == approx(math.acos(radius / (radius + gap)) / math.pi, abs=1e-6)


@pytest.mark.parametrize(
    ("fov", "area"),
    [
        (Triangle(60, 30), 30**2 * math.sin(math.pi / 3) / 2),
        (Sector(90, 40), 400 * math.pi),
        (Sector(270, 2), 3 * math.pi),
        (Sector(360, 10), 100 * math.pi),
        (Frustum(90, 100, 60, 90), 6 * 6 * math.tan(math.pi / 6)),
        (Frustum(90, 100, 90, 0), 100**2 * math.pi / 4 - 9),
    ],
)
def test_an_empty_field(fov, area):
    assert visible_area(camera(fov, heading=37)) == approx(area)


@pytest.mark.parametrize("tilt", [25, 45, 70, 80])
def test_a_frustum_has_a_trapezoid_for_a_footprint(tilt):
    half = math.radians(20)
    dips = math.radians(tilt) + np.array([half, -half])
    near, far = 3 / np.tan(dips)
    widths = 2 * 3 / np.sin(dips) * math.cos(half) * math.tan(math.radians(35))
    assert visible_area(camera(Frustum(70, 100, 40, tilt))) == approx(widths.mean() * (far - near))


@pytest.mark.parametrize(("height", "shadow_end"), [(1, 6), (2, 12), (0, 4)])
def test_a_low_wall_casts_a_shadow_that_ends(height, shadow_end):
    wall = Obstacle(id="w", outline=Line(((4, -1), (4, 1))), height=height)
    assert visible_area(camera(), wall) == approx(400 * math.pi - (shadow_end**2 - 16) / 4)


def test_a_pillar_hides_a_wedge_less_the_ground_before_it():
    pillar = Obstacle(id="p", outline=Circle(3), position=(5, 0))
    half = math.asin(3 / 5)
    before = 3 * 4 - 3**2 * (math.pi / 2 - half)
    assert visible_area(camera(), pillar) == approx(400 * (math.pi - half) + before)


def test_a_camera_over_a_low_drum_loses_its_top_projected_on_the_floor():
    drum = Obstacle(id="d", outline=Circle(2), position=(1, 0), height=1.5)
    assert visible_area(camera(), drum) == approx((400 - 4**2) * math.pi)


def test_the_data_sheet_value_of_pixel_density():
    lens = camera(Triangle(34, 200), resolution=(2592, 1944))
    assert pixel_density(lens, 169.6, lens.height) == approx(25, abs=0.01)


@pytest.mark.parametrize("outline", [Circle(2), Polygon(U_SHAPE)])
def test_a_eov_converges_on_eov_from_below(outline):
    cameras = (camera(position=(-7, 1.3)), camera(position=(4, 9), id="d"))
    post = Obstacle(id="p", outline=Circle(0.2), position=(-4, 1))
    gaps = []
    for segments in (10, 100, 1000, 10_000):
        target = Target(id="t", outline=outline, segments=segments)
        found = evaluate(Scene(cameras=cameras, obstacles=(post,), targets=(target,))).targets["t"]
        gaps.append(found.eov - found.a_eov)
        assert 0 < gaps[-1] < 8 / segments
    assert gaps == sorted(gaps, reverse=True)


@repeatable
@given(
    st.integers(1, 9), st.integers(1, 9), st.integers(1, 120), st.integers(0, 359), st.booleans()
)
def test_segments_are_shared_out_as_a_plain_loop_would(width, height, segments, turn, far_away):
    corners = np.array([0, width, width + 1, width + 1 + height * 1j, height * 1j])
    placed = corners * ray_caster.unit(turn) + NATIONAL_GRID * far_away
    plain = Target(id="t", outline=Polygon(as_pairs(corners)), segments=segments)
    found = segment_bounds(Polygon(as_pairs(placed)), segments)
    assert found == approx(ray_caster.segment_ends(plain), abs=1e-8)


def test_fragments_wrap_and_give_cameras_their_priority():
    # The top runs from 0 to 0.25 and the left side from 0.75 to 1.
    fragments = (
        Fragment(id="corner", start=0.9, end=0.15, priority=5),
        Fragment(id="most of it", start=0.9, end=0.15, share=0.6, priority=2),
        Fragment(id="back", start=0.2, end=0.4),
    )
    target = Target(id="t", outline=Rectangle((2, 2)), fragments=fragments)
    cameras = (camera(position=(0, 5), id="top"), camera(position=(-5, 0), id="left"))
    result = evaluate(Scene(cameras=cameras, targets=(target,)))
    found = result.targets["t"].fragments.values()
    assert [f.seen for f in found] == approx([1, 1, 0.25])
    assert [f.cameras for f in found] == [(), ("top",), ()]
    assert [c.priority for c in result.cameras.values()] == [2, 0]


@pytest.mark.parametrize(
    ("time", "place", "turn"),
    [(-9, 0, 0), (2, 2, 0), (3, 4, 90), (4, 4 + 2j, 90), (99, 4 + 6j, 90)],
)
def test_a_route_waits_at_both_ends(time, place, turn):
    route = Route(points=((0, 0), (4, 0), (4, 0), (4, 6), (4, 6)), speed=2, start=1)
    assert pose_at(route, time) == approx((place, turn))
