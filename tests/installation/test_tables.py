"""The quote as it is shown: its tables, its sentences and the command."""

import json

import pytest

from viewfield.cli.main import main
from viewfield.model import (
    Camera,
    Extra,
    Pricing,
    Scene,
    SceneError,
    Switch,
    Triangle,
    quote,
    replace,
    save,
)
from viewfield.model.installation import tables
from viewfield.model.units import Units

DOME = Camera(id="a", position=(30, 9), fov=Triangle(60, 30), model="Dome", price=500, switch="s")
SITE = Scene(
    cameras=(
        DOME,
        replace(DOME, id="far", position=(99, 0), bitrate=1000),
        replace(DOME, id="loose", switch=None),
    ),
    switches=(Switch(id="s", position=(0, 0), poe_watts=20),),
    pricing=Pricing(
        cable_price=0.455, extras=(Extra(name="Mount", price=10, per="camera"),), tax=0.2
    ),
    units=Units(currency="GBP"),
)


def test_the_table_lists_the_parts_and_says_what_the_total_lacks():
    assert [row for _, row in tables.quote_table(quote(SITE)).rows] == [
        ("Dome", "3", "£500.00", "£1,500.00"),
        ("PoE switch, 8 ports, 20 W", "1", "unpriced", "unpriced"),
        ("Network cable", "161 m", "£0.455", "£73.26"),
        ("Disk, 8 TB", "1", "unpriced", "unpriced"),
        ("Mount", "3", "£10.00", "£30.00"),
        ("Subtotal", "", "", "£1,603.26"),
        ("Tax, 20%", "", "", "£320.65"),
        ("Total", "", "", "£1,923.91 + 2 unpriced"),
    ]


def test_nothing_priced_is_not_a_total_of_zero():
    scene = Scene(cameras=(replace(DOME, price=None, switch=None),))
    assert quote(scene).total_words == "not yet priced"


def test_estimates_and_missing_cables_are_marked():
    offer = quote(SITE)
    bases = [row[3] for _, row in tables.stream_table(offer).rows]
    assert bases == ["estimate", "given", "estimate"]
    assert tables.recording_words(offer).startswith("An estimated 5.1 Mbit/s, and 1.65 TB")
    assert tables.cable_table(offer).rows[-1][1][:2] == ("loose", "no cable")
    given = replace(SITE, cameras=SITE.cameras[1:2])
    assert tables.recording_words(quote(given)).startswith("1.0 Mbit/s")


def test_the_command_gives_metres_even_for_a_scene_in_feet(tmp_path, capsys):
    save(replace(SITE, units=Units(lengths="ft")), path := tmp_path / "site.json")
    assert main(["quote", str(path), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["cables"] == {"a": 40, "far": 100}
    assert printed["bandwidth_mbps"] == pytest.approx(5.096)
    assert printed["storage_tb"] == pytest.approx(5096 * 125 * 86400 * 30 / 1e12)
    assert printed["switches"]["s"]["watts"] == pytest.approx(25.9)
    assert [problem["id"] for problem in printed["problems"]] == ["far", "s"]
    # 529 ft at 0.138684 is 73.36.
    assert printed["total"] == 1924.03
    assert printed["unpriced"] == ["PoE switch, 8 ports, 20 W", "Disk, 8 TB"]
    assert main(["quote", str(path)]) == 0
    assert capsys.readouterr().out.startswith("Total: 1,924.03 + 2 unpriced. 1 camera has no cable")


@pytest.mark.parametrize(
    ("change", "named"), [({"price": -1}, "price"), ({"switch": "gone"}, "gone")]
)
def test_a_bad_scene_is_refused(change, named):
    with pytest.raises(SceneError, match=named):
        quote(replace(SITE, cameras=(replace(DOME, **change),)))
