"""The papers' tables, from scenes that are built to have their inputs."""

import math

import pytest

from viewfield.model import (
    Area,
    Camera,
    Circle,
    Rectangle,
    Requirements,
    Scene,
    Sector,
    Target,
    evaluate,
)


@pytest.mark.parametrize(
    ("level_blocks", "covered", "aqm_abs", "aqm_rel", "aqm"),
    [
        ((10, 20, 60), 90, 35, 39, 23),
        ((10, 30, 40), 80, 35, 44, 23),
        ((10, 40, 20), 70, 35, 50, 23),
        ((10, 20, 40), 70, 30, 43, 20),
        ((4, 30, 36), 70, 28, 40, 19),
    ],
)
def test_table_2_of_the_quality_paper(level_blocks, covered, aqm_abs, aqm_rel, aqm):
    # A row of 150 blocks. Each camera looks across one, from a distance that sets its level.
    distances = [d for d, count in zip((4, 6, 9), level_blocks, strict=True) for _ in range(count)]
    cameras = tuple(
        Camera(id=f"c{n}", position=(n + 0.5, -distance), heading=90, fov=Sector(2, 10))
        for n, distance in enumerate(distances)
    )
    row = Area(id="a", outline=Rectangle((150, 1)), position=(75, 0), block=(1, 1))
    found = evaluate(Scene(cameras=cameras, areas=(row,))).areas["a"]
    assert (found.blocks, found.level_blocks) == (150, level_blocks)
    assert (found.covered_area, found.aqm_abs) == (covered, aqm_abs)
    assert (round(found.aqm_rel * 100), round(found.aqm * 100)) == (aqm_rel, aqm)


def cameras_seeing(share, target):
    """Two cameras on opposite sides of a unit circle, which each see half of this share."""
    distance = 1 / math.cos(math.pi * share / 2)
    x, y = target.position
    return [
        Camera(id=f"{target.id} {side}", position=(x + side * distance, y), fov=Sector(360, 10))
        for side in ((-1, 1) if share else ())
    ]


@pytest.mark.parametrize(
    ("count", "min_etv", "min_target_etv", "etv", "lowest", "available"),
    [
        (5, 0.4, 0.2, 0.5110, 0.2943, True),
        (8, 0.4, 0.3, 0.5326, 0.2267, False),
        (10, 0.5, 0.1, 0.6389, 0, False),
        (10, 0.5, None, 0.6389, 0, True),
        (12, 0.6, 0.2, 0.5598, 0.2755, False),
        (15, 0.6, 0.3, 0.6114, 0.4139, True),
    ],
)
def test_table_2_of_the_availability_paper(count, min_etv, min_target_etv, etv, lowest, available):
    # The paper gives no positions, so the cameras are placed to give its two figures.
    shares = [lowest] + [(etv * count - lowest) / (count - 1)] * (count - 1)
    targets = tuple(
        Target(id=f"t{n}", outline=Circle(1), position=(0, 30 * n)) for n in range(count)
    )
    cameras = [c for pair in zip(shares, targets, strict=True) for c in cameras_seeing(*pair)]
    needs = Requirements(min_etv=min_etv, min_target_etv=min_target_etv)
    result = evaluate(Scene(cameras=tuple(cameras), targets=targets, requirements=needs))
    assert (result.etv, result.lowest_etv) == pytest.approx((etv, lowest))
    assert result.available is available
