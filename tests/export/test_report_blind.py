"""Blind spots against Shapely's union of the unseen blocks."""

import random

import pytest
import shapely

from viewfield.model import (
    Area,
    Camera,
    Circle,
    Frustum,
    Line,
    Obstacle,
    Rectangle,
    Scene,
    Sector,
    evaluate,
    replace,
)
from viewfield.model.coverage.grid import OWN
from viewfield.model.formats.samples import load_sample
from viewfield.model.progress import no_progress
from viewfield.model.reporting.blind_spots import MAX_LISTED_SPOTS, blind_spot_parts, blind_spots


@pytest.mark.parametrize("seed", range(8))
def test_spots_are_the_connected_unseen_blocks(seed):
    rng = random.Random(seed)

    def place():
        return rng.uniform(0, 40), rng.uniform(0, 30)

    scene = Scene(
        cameras=tuple(Camera(id=f"c{n}", position=place(), fov=Sector(300, 14)) for n in range(6)),
        obstacles=tuple(
            Obstacle(id=f"o{n}", position=place(), outline=Circle(1)) for n in range(20)
        ),
        areas=(Area(id="a", outline=Rectangle((40, 30)), position=(20, 15), block=(1, 0.5)),),
    )
    result = evaluate(scene)
    graded = result.graded_areas["a"]
    rows, columns = ((graded.best(graded.grid.whole) == 0) & (graded.roles == OWN)).nonzero()
    blocks = shapely.box(columns, rows / 2, columns + 1, rows / 2 + 0.5)
    pieces = shapely.get_parts(shapely.union_all(blocks))
    found = blind_spots(result)
    assert found.number == len(pieces)
    assert found.size == pytest.approx(result.areas["a"].blocks / 2 - result.total.covered_area)
    sizes = sorted(shapely.area(pieces), reverse=True)[:MAX_LISTED_SPOTS]
    assert [spot.size for spot in found.largest] == pytest.approx(sizes)
    for _, size, point in found.largest:
        (own,) = pieces[shapely.contains_xy(pieces, point.real, point.imag)]
        assert own.area == pytest.approx(size)


def test_it_says_what_hides_the_largest():
    scene = load_sample("warehouse")
    scene = replace(scene, cameras=tuple(c for c in scene.cameras if c.id != "side-door"))
    table = blind_spot_parts(evaluate(scene), no_progress)[-1]
    assert "hidden by Pallet stack" in table.rows[0][-1]


def test_the_camera_above_a_spot_comes_before_one_in_the_next_room():
    above = Camera(id="above", position=(0, 0), height=3, fov=Frustum(100, 40, 20, 30))
    next_door = Camera(id="next", position=(1.5, 4), heading=-90, fov=Sector(60, 20))
    wall = Obstacle(id="w", outline=Line(((-5, 0.6), (5, 0.6))))
    area = Area(id="a", outline=Rectangle((1, 1)), position=(1.5, 0))
    scene = Scene(cameras=(next_door, above), obstacles=(wall,), areas=(area,))
    *_, place, why = blind_spot_parts(evaluate(scene), no_progress)[-1].rows[0]
    assert why == "above: too close below it\nnext: hidden by a wall" and "behind" not in place
