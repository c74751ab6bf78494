import numpy as np
import pytest

from viewfield.model import replace
from viewfield.model.editing import figures
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.geometry import Box, direction
from viewfield.model.rendering.buildings import Palette
from viewfield.model.rendering.cones import cone_of
from viewfield.model.rendering.figures import figure_of
from viewfield.model.rendering.lens import lens_for, rays_of
from viewfield.model.rendering.mesh import SHADOW
from viewfield.model.rendering.orbit import Orbit, Projection, corners_of
from viewfield.model.rendering.overview import Overview
from viewfield.model.rendering.picture import details, picture
from viewfield.model.rendering.raster import NOTHING, Triangles
from viewfield.model.scene import (
    Camera,
    Fisheye,
    Frustum,
    Line,
    Obstacle,
    Opening,
    Panorama,
    Polygon,
    Rectangle,
    Scene,
    Sector,
    Target,
    Triangle,
)

PALETTE = Palette(wall=0xFF0000, cut=0xFF0000, solid=0x00FF00, glass=0xFF, target=0xFF, camera=0xFF)
FIELDS = [
    Sector(80, 12),
    Sector(360, 12),
    Triangle(100, 14),
    Frustum(90, 12, 70, 30),
    Fisheye(190, 12),
    Panorama(180, 12, 60, 20),
]
WALL = Obstacle(id="w", outline=Line(((-5, 0), (5, 0))))


@pytest.mark.parametrize("seed", range(5))
def test_the_depth_buffer_agrees_with_tracing_each_ray(seed):
    # Some reach behind the eye, and many pass through each other.
    corners = np.random.default_rng(seed).uniform((-40, -40, -1), (90, 90, 4), (12, 3, 3))
    raster = Triangles(corners, (24, 16), two_sided=True).nearest()
    for y, x in np.ndindex(16, 24):
        weights = np.linalg.solve(corners.transpose(0, 2, 1), [x + 0.5, y + 0.5, 1])
        nearness = np.where((weights >= 0).all(axis=1), weights.sum(axis=1), 0)
        assert raster.triangle[y, x] == (nearness.argmax() if nearness.any() else NOTHING)
        assert raster.nearness[y, x] == pytest.approx(nearness.max(), rel=1e-3)


def test_from_overhead_the_overview_is_the_plan_at_any_coordinates():
    centre = 512_345.6 + 5_412_345.7j
    view = Projection(Orbit(centre, 10, -90, 90), Box.about(centre, 10), 3, (200, 200))
    assert view.pixels(np.array([centre.real + 3, centre.imag + 4, 0])) == pytest.approx(130 + 60j)


@pytest.mark.parametrize("azimuth", [-115, 0, 60])
def test_the_whole_site_fits(azimuth):
    model = Overview(evaluate_unchecked(Scene(obstacles=(WALL,))), PALETTE, {})
    view = model.projection(model.whole((400, 200), Orbit(azimuth=azimuth)), (400, 200))
    seen = Box.around(view.pixels(np.concatenate([corners_of(model.extent, z) for z in (0, 2.8)])))
    assert Box(0, 0, 400, 200).holds(seen)
    assert max(seen.width / 400, seen.height / 200) > 0.8


def test_a_wall_hides_what_is_behind_it_except_through_an_open_door():
    crate = Obstacle(id="c", outline=Rectangle((8, 1)), position=(0, 1), height=1.5)
    door = Opening(id="d", outline=Rectangle((2, 0.1)), see_through=True)
    model = Overview(
        evaluate_unchecked(Scene(obstacles=(WALL, crate), openings=(door,))), PALETTE, {}
    )

    def shows(azimuth, *point):
        view = model.projection(Orbit(0j, 6, azimuth, 5), (240, 160))
        spot = view.pixels(np.array(point, float))
        colour = model.draw(view).solid[int(spot.imag), int(spot.real)]
        return "wall" if colour & 0xFF0000 else "crate" if colour & 0xFF00 else "nothing"

    assert [shows(-90, 3, 0, 1), shows(-90, 0, 0, 1), shows(-90, 0, 0, 2.5)] == [
        "wall",
        "crate",
        "wall",
    ]
    assert shows(90, 3, 1.5, 1) == "crate"


def test_a_cone_meets_the_floor_at_height_over_tan_and_stops_at_a_wall():
    camera = Camera(id="c", position=(0, -6), heading=90, height=3, fov=Frustum(40, 30, 30, 30))
    ends = cone_of(evaluate_unchecked(Scene(cameras=(camera,))).site, camera).ends
    assert ends[:, 2] == pytest.approx(0)
    assert (ends[:, 1].min(), ends[:, 1].max()) == pytest.approx((-3, 3 / np.tan(np.pi / 12) - 6))
    walled = evaluate_unchecked(Scene(cameras=(camera,), obstacles=(WALL,)))
    assert cone_of(walled.site, camera).ends[:, 1].max() == pytest.approx(0)


@pytest.mark.parametrize("make", [figures.person, figures.car, figures.truck])
def test_a_figure_fills_its_target_at_any_size(make):
    usual = make()
    outline = Polygon(tuple((1.5 * x, 2 * y) for x, y in usual.outline.points))
    target = replace(usual, outline=outline, position=(7, 3), rotation=90, height=2.2)
    mesh = figure_of(target)
    x, y, z = mesh.corners[mesh.colours != SHADOW].T
    assert (x.min(), y.min(), x.max(), y.max()) == pytest.approx(target.box, abs=0.1)
    assert (z.min(), z.max()) == pytest.approx((0, 2.2), abs=0.01)


def test_other_targets_keep_their_outline():
    assert figure_of(Target(id="t", name="Car", outline=Rectangle((4.5, 1.8)))) is None
    backwards = Polygon(tuple((-x, y) for x, y in figures.truck().outline.points))
    assert figure_of(Target(id="t", outline=backwards)) is None


@pytest.mark.parametrize("fov", FIELDS)
def test_every_lens_puts_a_figure_where_it_stands_and_behind_walls(fov):
    camera = Camera(id="c", position=(1, -3), heading=80, fov=fov)
    car = replace(figures.car(), position=(1, 4), rotation=30)

    def seen(*walls):
        result = evaluate_unchecked(Scene(cameras=(camera,), targets=(car,), obstacles=walls))
        assert len(cone_of(result.site, camera).ends) >= 32
        return details(result, camera, picture(result, camera, (160, 120))[0])

    found, rays = seen(), rays_of(lens_for(camera), 160, 120)
    plan = camera.point + (rays.ahead + 1j * rays.left)[found.at] * found.distance * direction(80)
    own, heights = (plan - car.point) / car.shape.turn, 3 + rays.slope[found.at] * found.distance
    assert len(own) > 40
    assert (np.abs(own.real) < 2.35).all() and (np.abs(own.imag) < 1.15).all()
    assert (np.abs(heights - 0.75) < 0.8).all()
    assert not len(seen(WALL).distance)
