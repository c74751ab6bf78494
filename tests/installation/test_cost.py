"""Layouts are compared on the quote's total, and a difference is given only when it is known."""

import pytest

from viewfield.model import Camera, Pricing, Scene, Switch, Triangle, evaluate, replace
from viewfield.model.installation.cost import scene_cost
from viewfield.model.summaries.comparison import side_by_side
from viewfield.model.summaries.key_figures import key_figures

FIRST = Camera(id="a", position=(19, 0), fov=Triangle(60, 9), price=100, switch="s")
SECOND = replace(FIRST, id="b")
PRICING = Pricing(cable_price=1, disk_price=200, tax=0.1)
SITE = Scene(cameras=(FIRST,), switches=(Switch(id="s", position=(0, 0), price=50),))


@pytest.mark.parametrize(
    ("pricing", "added", "cells"),
    [
        ({}, {}, ("410.30", "545.60", "+135.30")),
        ({"disk_price": None}, {}, ("190.30 + 1 unpriced", "325.60 + 1 unpriced", "+135.30")),
        (
            {"disk_price": None},
            {"bitrate": 30_000},
            ("190.30 + 1 unpriced", "325.60 + 1 unpriced", "unknown"),
        ),
        ({"cable_price": None}, {}, ("385.00 + 1 unpriced", "495.00 + 1 unpriced", "unknown")),
        ({}, {"price": None}, ("410.30", "435.60 + 1 unpriced", "unknown")),
        ({}, {"switch": None}, ("410.30", "520.30", "unknown")),
    ],
)
def test_a_second_camera(pricing, added, cells):
    before = replace(SITE, pricing=replace(PRICING, **pricing))
    after = replace(before, cameras=(FIRST, replace(SECOND, **added)))
    rows = [row for _, row in side_by_side({"A": evaluate(before), "B": evaluate(after)}).rows]
    assert ("Cost", *cells) in rows
    assert (("Cameras with no cable", "0", "1", "+1") in rows) == ("switch" in added)


@pytest.mark.parametrize(
    ("scene", "value", "note"),
    [
        (Scene(cameras=(replace(FIRST, switch=None),)), "100", "cameras only"),
        (SITE, "150.00", "+ 2 unpriced"),
        (replace(SITE, pricing=PRICING), "410.30", "quote's total"),
    ],
)
def test_the_summary_shows_the_total_once_there_is_a_quote(scene, value, note):
    result = evaluate(scene)
    cost = key_figures(result, result, scene_cost(scene))[-1]
    assert (cost.words, cost.value, cost.note) == ("Cost", value, note)
