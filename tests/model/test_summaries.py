"""What is said beside the figures must follow from them."""

import pytest

from viewfield.cli.main import main
from viewfield.model import Area, Camera, Rectangle, Scene, Sector, evaluate, replace, save
from viewfield.model.editing.levels import with_quality, without_level
from viewfield.model.scene.settings import QUALITY_SCALES
from viewfield.model.summaries.comparison import side_by_side
from viewfield.model.summaries.headlines import AQM_REL, meaning_of

CAMERA = Camera(id="c", position=(0, 0), fov=Sector(360, 20))
ROOM = Scene(cameras=(CAMERA,), areas=(Area(id="a", outline=Rectangle((4, 4)), block=(1, 1)),))


def priced(prices):
    cameras = (replace(CAMERA, id=f"c{n}", price=price) for n, price in enumerate(prices))
    return evaluate(Scene(cameras=tuple(cameras)))


@pytest.mark.parametrize(
    ("before", "after", "cells"),
    [
        ([145] * 4, [145, None, None], ("580", "145 + 2 unpriced", "unknown")),
        ([None], [145], ("1 unpriced", "145", "unknown")),
        ([None, 10], [10, None], ("10 + 1 unpriced", "10 + 1 unpriced", "unknown")),
        ([None], [None, 145], ("1 unpriced", "145 + 1 unpriced", "+145")),
        ([145] * 4, [145], ("580", "145", "−435")),
        ([], [145], ("–", "145", "+145")),
        ([0.1, 0.2], [0.3], ("0.30", "0.30", "")),
    ],
)
def test_a_change_in_cost_is_given_only_when_it_is_known(before, after, cells):
    table = side_by_side({"A": priced(before), "B": priced(after)})
    assert ("Cost", *cells) in [row for _, row in table.rows]


@pytest.mark.parametrize(
    ("scene", "applies"),
    [
        (ROOM, True),
        (without_level(ROOM, 2), False),
        (with_quality(ROOM, QUALITY_SCALES["IEC 62676-4:2014"]), False),
    ],
)
def test_the_midpoint_is_named_only_under_the_papers_levels(scene, applies, tmp_path, capsys):
    save(scene, tmp_path / "room.json")
    assert main(["evaluate", str(tmp_path / "room.json")]) == 0
    assert ("62.5%" in capsys.readouterr().out) == applies
    assert ("62.5%" in meaning_of(AQM_REL, evaluate(scene))) == applies
