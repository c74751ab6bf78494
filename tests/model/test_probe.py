import numpy as np
import pytest
from pytest import approx

from viewfield.model import (
    Area,
    Camera,
    Circle,
    Frustum,
    Line,
    Obstacle,
    Opening,
    Rectangle,
    Scene,
    Sector,
    Target,
    evaluate,
    replace,
)
from viewfield.model.evaluation.probe import probe
from viewfield.model.formats.samples import load_sample
from viewfield.model.scene.perimeter import points_at, segment_bounds

CAMERA = Camera(id="c", position=(0, 0), fov=Sector(90, 20))


def notes(point, **parts):
    found = probe(evaluate(Scene(**{"cameras": (CAMERA,), **parts})), point, 0.1)
    return [line.note for line in found.lines]


def wall(id_, x, **more):
    return Obstacle(id=id_, name=id_, outline=Line(((x, -9), (x, 9))), **more)


def test_names_the_nearest_thing_that_really_blocks():
    walls = (
        wall("far", 8),
        wall("near", 6),
        wall("kerb", 2, height=0.2),
        wall("glass", 3, see_through=True),
    )
    result = evaluate(Scene(cameras=(CAMERA,), obstacles=walls))
    [line] = probe(result, 10 + 5j, 0.1).lines
    assert (line.note, line.stop) == ("hidden by near", approx(6 + 3j))


@pytest.mark.parametrize(
    ("parts", "words"),
    [
        ({"outline": Line(((0, -9), (0, 9))), "height": 2.9}, "a wall"),
        ({"outline": Rectangle((0.3, 9))}, "a wall"),
        ({"outline": Rectangle((1, 2)), "height": 2.9}, "an obstacle"),
        ({"outline": Circle(0.5)}, "an obstacle"),
    ],
)
def test_what_has_no_name_is_called_by_its_sort_and_not_by_its_id(parts, words):
    blocker = Obstacle(id="wall-10", position=(6, 0), **parts)
    assert notes(10, obstacles=(blocker,)) == [f"hidden by {words}"]


def test_a_wall_with_a_door_in_it_is_still_a_wall():
    parts = {
        "obstacles": (replace(wall("wall-10", 6), name=""),),
        "openings": (
            Opening(id="door-3", position=(6, 0), rotation=90, outline=Rectangle((1, 0.2))),
        ),
    }
    assert notes(10 + 5j, **parts) == ["hidden by a wall"]


def test_says_why_a_place_is_outside_the_picture():
    tilted = (replace(CAMERA, fov=Frustum(90, 20, 30, 20)),)
    assert notes(22) == ["out of range"]
    assert notes(1, cameras=tilted) == ["in its dead zone"]
    assert notes(-5) == []


def test_segments_on_the_far_side_and_half_seen():
    disc = (Target(id="t", name="drum", position=(10, 0), outline=Circle(2), segments=4),)
    assert notes(10 + 2 * np.exp(0.7j), targets=disc) == ["hidden by drum itself"]
    assert notes(10 + 2 * np.exp(2.4j), targets=disc) == ["sees only part of it"]


def test_a_block_is_judged_at_its_centre():
    area = (Area(id="a", position=(10, 0), outline=Rectangle((4, 4)), block=(4, 4)),)
    assert notes(11.9 + 1j, areas=area) == ["high · 117 px/m · 10.00 m"]


def test_agrees_with_the_figures_all_over_a_sample():
    result = evaluate(load_sample("warehouse"))
    truck = result.scene.items["truck"]
    bounds = segment_bounds(truck.outline, truck.segments)
    middles = points_at(truck.shape, (bounds[1:] + bounds[:-1]) / 2)
    counts = [sum(line.seen for line in probe(result, m, 1e-3).lines) for m in middles[::5]]
    assert counts == result.targets["truck"].nu[::5].tolist()
    graded = result.graded_areas["floor"]
    sample = (graded.roles > 0) & (np.random.default_rng(0).random(graded.roles.shape) < 0.003)
    centres = graded.grid.centres(graded.grid.whole)[sample]
    counts = [sum(line.seen for line in probe(result, c, 1e-3).lines) for c in centres]
    assert counts == graded.watchers(graded.grid.whole)[sample].tolist()
