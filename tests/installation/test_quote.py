"""Recording, cable and the quote, against sums done by hand."""

from decimal import Decimal

import pytest
from pytest import approx

from viewfield.model import (
    Camera,
    Extra,
    Pricing,
    Recording,
    Scene,
    Sector,
    Storey,
    Switch,
    replace,
)
from viewfield.model.installation.quote import build_quote
from viewfield.model.installation.recording import disks_needed, estimated_bitrate
from viewfield.model.units import Units

CAMERA = Camera(id="c", position=(30, 40), fov=Sector(90, 20), switch="s")
SWITCH = Switch(id="s")


def cameras(count, **changes):
    return tuple(replace(CAMERA, id=f"c{n}", **changes) for n in range(count))


@pytest.mark.parametrize(
    "resolution, recording, kbps",
    [
        ((1920, 1080), {}, 2048),
        ((2560, 1440), {}, 4096),
        ((3072, 2048), {"fps": 30}, 5120),
        ((3840, 2160), {}, 8192),
        ((4000, 3000), {}, 10240),
        ((1920, 1080), {"codec": "h264"}, 4096),
        ((2688, 1520), {"fps": 20}, 3072),
        ((2688, 1520), {"fps": 15}, 2048),
        ((2688, 1520), {"fps": 10}, 1536),
    ],
)
def test_bitrates(resolution, recording, kbps):
    assert estimated_bitrate(replace(CAMERA, resolution=resolution), Recording(**recording)) == kbps


def test_sixteen_cameras_for_thirty_days():
    found = build_quote(Scene(cameras=cameras(16, bitrate=4096, switch=None)))
    assert (found.storage_tb, found.bandwidth_mbps) == (approx(21.234, abs=5e-4), 65.536)
    assert not found.streams["c0"].estimated and len(found.uncabled) == 16


@pytest.mark.parametrize(
    "raid, few, many", [("none", 1, 3), ("5", 3, 4), ("6", 4, 5), ("10", 4, 6)]
)
def test_disks_under_raid(raid, few, many):
    assert [disks_needed(tb, Recording(raid=raid)) for tb in (0, 1, 24)] == [0, few, many]


def test_a_runs_length():
    def length(camera, **parts):
        return build_quote(Scene(cameras=(camera,), switches=(SWITCH,), **parts)).runs["c"].length

    assert length(CAMERA) == 30 + 40 + 1
    assert length(replace(CAMERA, cable=((15, 20),))) == 50 + 1
    storeys = (Storey(id="ground"), Storey(id="upper", elevation=3.5))
    assert length(replace(CAMERA, storey="upper"), storeys=storeys) == 30 + 40 + 4.5


def test_problems():
    def problems(*cameras, **switch):
        found = build_quote(Scene(cameras=cameras, switches=(replace(SWITCH, **switch),)))
        return [(problem.id, problem.kind) for problem in found.problems]

    assert problems(replace(CAMERA, position=(49, 40))) == []
    assert problems(replace(CAMERA, position=(49.01, 40))) == [("c", "length")]
    assert problems(*cameras(8), poe_watts=123.2) == []
    assert problems(*cameras(8)) == [("s", "power")]
    for drawn, supplied in ((6.475, 7.7), (25.5, 30), (34, 40), (71.3, 90)):
        assert problems(*cameras(1, watts=drawn), poe_watts=supplied) == []
        assert problems(*cameras(1, watts=drawn), poe_watts=supplied - 0.01) == [("s", "power")]
    assert problems(replace(CAMERA, watts=110), poe_watts=500) == [("c", "power")]
    assert problems(*cameras(10)) == [("s", "power"), ("s", "ports")]
    assert problems(*cameras(10, enabled=False)) == problems(*cameras(10, device="mast")) == []


def test_the_total_is_exact_to_the_cent():
    extras = (
        Extra(name="Bracket", price=0.335, per="camera"),
        Extra(name="Conduit", price=1.1, per="metre", quantity=0.5),
        Extra(name="Labour", price=45, quantity=7.5),
    )
    pricing = Pricing(cable_price=0.42, disk_price=159.99, extras=extras, margin=0.175, tax=0.2)
    scene = Scene(cameras=cameras(3, price=144.1), switches=(replace(SWITCH, price=89),))
    found = build_quote(replace(scene, pricing=pricing))
    # 3 × 71 m and 15% more is 244.95 m, so 245 m is bought.
    amounts = ["432.30", "89.00", "102.90", "159.99", "1.01", "134.75", "337.50"]
    assert [str(line.amount) for line in found.lines] == amounts
    sums = found.subtotal, found.margin, found.tax, found.total
    assert sums == tuple(map(Decimal, ("1257.45", "220.05", "295.50", "1773.00")))


def test_in_feet_cable_is_bought_and_priced_by_the_foot():
    scene = Scene(cameras=(CAMERA,), switches=(SWITCH,), units=Units(lengths="ft"))
    found = build_quote(replace(scene, pricing=Pricing(cable_price=0.25 / 0.3048)))
    [cable] = (line for line in found.lines if line.kind == "cable")
    assert (cable.quantity, cable.unit, cable.amount) == (268, "ft", Decimal("67.00"))
    assert [line.kind for line in found.unpriced] == ["camera", "switch", "disk"]
