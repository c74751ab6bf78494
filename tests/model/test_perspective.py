import math
import random

import numpy as np
import pytest
import shapely
from msgspec.structs import replace

from tests.model.random_scenes import SiteDice
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.geometry import as_pair, direction
from viewfield.model.rendering.lens import lens_for, rays_of
from viewfield.model.rendering.picture import picture
from viewfield.model.rendering.prisms import Material
from viewfield.model.scene import (
    Camera,
    Circle,
    Fisheye,
    Fragment,
    Frustum,
    Line,
    Obstacle,
    Polygon,
    Rectangle,
    Scene,
    Sector,
    Settings,
    Target,
    Triangle,
)
from viewfield.model.scene.kinds.opening import Opening
from viewfield.model.sight.quality import grades_if_seen

SIZE = (120, 90)
LEVEL = Camera(id="c", position=(0, 0), height=2, fov=Frustum(90, 50, 90, 0))
RING = Polygon(((-2, -2), (2, -2), (2, 2), (-2, 2)), (((-1, -1), (1, -1), (1, 1), (-1, 1)),))
FIELDS = [Sector(80, 12), Sector(360, 12), Triangle(100, 14), Frustum(90, 12, 70, 30)]
FIELDS += [Fisheye(190, 12), Sector(180, 12), Frustum(50, 12, 90, 30)]


def look(camera=LEVEL, size=(200, 200), **parts):
    return picture(evaluate_unchecked(Scene(cameras=(camera,), **parts)), camera, size)


def wall(x, id_="w", **more):
    return Obstacle(id=id_, outline=Line(((x, -1), (x, 2))), **more)


def extent(flags):
    x, y = flags.nonzero()
    return x.min(), x.max() + 1, y.min(), y.max() + 1


def is_floor(layer):
    return (layer.material == Material.FLOOR) | (layer.material >= Material.GRADED)


def clutter(seed, origin):
    rng = random.Random(seed)
    outlines = [RING, Circle(0.8), Rectangle((3, 1)), Line(((-3, 0), (3, 0), (3, 2)))]
    bodies = [
        Obstacle(
            id=f"o{n}",
            outline=outlines[n % 4],
            position=as_pair(origin + rng.uniform(3, 9) * direction(rng.uniform(-120, 120))),
            rotation=rng.uniform(0, 360),
            height=rng.choice([0.4, 0.9, 1.6, 2.2, 5]),
        )
        for n in range(12)
    ]
    plinth = Obstacle(id="p", outline=Circle(2), position=as_pair(origin + 0.5), height=0.7)
    return (*bodies, plinth)


def test_a_wall_lands_where_a_pinhole_puts_it():
    (layer,) = look(obstacles=(wall(5, height=3),))
    assert extent(layer.material == Material.WALL) == (60, 120, 80, 140)
    assert extent(layer.material == Material.SKY) == (0, 200, 0, 100)


def test_a_tilted_camera_centres_on_the_floor_at_height_over_tan_tilt():
    camera = Camera(id="c", position=(3, 4), height=5, fov=Frustum(60, 50, 40, 35))
    assert look(camera, (51, 51))[0].distance[25, 25] == pytest.approx(
        5 / math.tan(math.radians(35))
    )


def test_a_column_spans_its_tangents():
    (layer,) = look(obstacles=(Obstacle(id="o", outline=Circle(3), position=(5, 0)),))
    assert extent(layer.material == Material.SOLID)[:2] == (25, 175)


def test_glass_and_targets_that_hide_nothing_have_their_own_layers():
    person = Target(id="t", outline=Circle(0.3), position=(4, 0))
    panes = wall(2, "near", see_through=True), wall(9, "far", see_through=True), wall(6, height=9)
    base, ghost, glass = look(
        obstacles=panes, targets=(person,), settings=Settings(targets_occlude=False)
    )
    assert (base.material[100, 120], ghost.material[100, 120]) == (Material.WALL, Material.TARGET)
    assert ghost.shows[100, 120]
    assert glass.distance[100, 120] == pytest.approx(2, abs=0.01)
    assert not look(obstacles=panes[1:])[1].shows.any()


def test_a_fragment_is_on_its_own_stretch():
    # The last side of a rectangle runs up its left, which faces the camera.
    plate = Fragment(id="f", start=0.875, end=1)
    box = Target(id="t", outline=Rectangle((2, 2)), position=(6, 0), height=1, fragments=(plate,))
    assert extent(look(targets=(box,))[0].material == Material.FRAGMENT) == (80, 100, 120, 140)


@pytest.mark.parametrize("heading", [0, 60, 180])
def test_a_mounted_camera_sees_only_its_own_side(heading):
    camera = Camera(id="c", position=(0, 0), heading=heading, fov=Sector(360, 9))
    (layer,) = look(camera, obstacles=(Obstacle(id="w", outline=Line(((0, -50), (0, 50)))),))
    rays = rays_of(lens_for(camera), 200, 200)
    east = (np.exp(1j * rays.bearings[rays.bearing]) * direction(heading)).real[:, -1] > 0
    assert (is_floor(layer)[:, -1] == (east if heading < 90 else ~east)).all()


def test_from_inside_a_solid_there_is_nothing_else():
    (layer,) = look(obstacles=(Obstacle(id="o", outline=Circle(3)),))
    assert (layer.material == Material.SOLID).all()


@pytest.mark.parametrize("fov", [*FIELDS, Frustum(130, 12, 120, 90)])
@pytest.mark.parametrize("origin", [0j, 512_345.6 + 5_412_345.7j])
def test_the_clear_floor_is_what_the_figures_count(fov, origin):
    camera = Camera(id="c", position=as_pair(origin), heading=20, fov=fov)
    result = evaluate_unchecked(Scene(cameras=(camera,), obstacles=clutter(fov.angle, origin)))
    (layer,) = picture(result, camera, SIZE)
    rays = rays_of(lens_for(camera), *SIZE)
    down = (rays.slope < -0.01) & ~rays.blank
    ray = np.exp(1j * rays.bearings[rays.bearing]) * direction(20)
    points = (origin + ray * camera.height / -rays.slope.astype(float))[down]
    seen = result.site.view(camera, 0).sees(points)
    assert 0.03 < seen.mean() < 0.97
    assert ((layer.material >= Material.GRADED)[down] != seen).mean() < 0.003
    grades = grades_if_seen(camera, result.scene.settings.quality, 0, points)
    assert ((layer.material[down] - Material.GRADED)[seen] == grades[seen]).mean() > 0.99


def test_a_door_shows_under_its_lintel_and_opens():
    door = Opening(id="d", outline=Rectangle((1, 0.01)), position=(5, 0.5), rotation=90, top=2.5)
    (shut,) = look(obstacles=(wall(5),), openings=(door,))
    assert extent(shut.material == Material.DOOR) == (80, 100, 90, 140)
    (opened,) = look(obstacles=(wall(5),), openings=(door,), settings=Settings(doors_open=True))
    assert opened.material[90, [87, 95]].tolist() == [Material.WALL, Material.SKY]
    assert is_floor(opened)[90, 130]


def test_a_window_has_glass_between_its_sill_and_top():
    window = Opening(
        id="d",
        outline=Rectangle((1, 0.01)),
        position=(5, 0.5),
        rotation=90,
        sill=1,
        top=2.5,
        see_through=True,
    )
    assert extent(look(obstacles=(wall(5),), openings=(window,))[1].shows) == (80, 100, 90, 120)


def test_a_fisheye_is_round_and_equidistant():
    (layer,) = look(Camera(id="c", position=(0, 0), height=3, fov=Fisheye(180, 20)), (201, 201))
    assert layer.shows.mean() == pytest.approx(math.pi / 4, abs=0.01)
    assert layer.distance[100, 33] == pytest.approx(3 * math.tan(math.radians(60)), rel=1e-4)


@pytest.mark.parametrize("seed", range(40))
def test_the_floor_agrees_with_the_figures_on_any_site(seed):
    result = evaluate_unchecked(SiteDice(seed).scene())
    for camera in result.scene.cameras:
        layer, rays = picture(result, camera, SIZE)[0], rays_of(lens_for(camera), *SIZE)
        down = (rays.slope < -0.01) & ~rays.blank
        if camera.height < 0.01 or not down.any():
            continue
        view = result.site.view(camera, 0)
        ray = np.exp(1j * rays.bearings[rays.bearing])
        points = view.eye.to_scene(
            ray * camera.height / -rays.slope.astype(float).clip(None, -0.01)
        )[down]
        assert ((layer.material >= Material.GRADED)[down] != view.sees(points)).mean() < 0.01


@pytest.mark.parametrize("fov", FIELDS)
@pytest.mark.parametrize("lift", [0, 1.5, 3.2])
def test_depths_match_tracing_each_ray_alone(fov, lift):
    camera, bodies = Camera(id="c", position=(0, 0), fov=fov), clutter(fov.angle + 1, 0j)
    bodies = tuple(
        replace(body, base=lift, height=lift + body.height) if number % 3 != 1 else body
        for number, body in enumerate(bodies)
    )
    (layer,) = look(camera, (24, 16), obstacles=bodies)
    rays = rays_of(lens_for(camera), 24, 16)
    for pixel in np.ndindex(24, 16):
        slope, end = float(rays.slope[pixel]), 99 * np.exp(1j * rays.bearings[rays.bearing[pixel]])
        line = shapely.LineString([(0, 0), (end.real, end.imag)])
        nearest = -3 / slope if slope < 0 else math.inf
        for body in bodies:
            for part in shapely.get_parts(line.intersection(body.shape.geometry)):
                span = np.hypot(*shapely.get_coordinates(part).T)
                if len(span):
                    # The stretch of the ray that is at the body's heights.
                    low, high = sorted((z - 3) / slope for z in (body.base, body.height))
                    if max(low, span.min()) <= min(high, span.max()):
                        nearest = min(nearest, max(low, span.min()))
        assert min(layer.distance[pixel], 99) == pytest.approx(min(nearest, 99), rel=1e-4)
