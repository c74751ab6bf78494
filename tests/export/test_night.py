"""What the command line and the exports say of the night, and of the kinds of camera."""

import json

import pytest

from viewfield.cli.main import main
from viewfield.model import (
    Area,
    Camera,
    Fisheye,
    Panorama,
    Rectangle,
    Require,
    Requirements,
    Scene,
    Sector,
    load,
    save,
)

CAMERAS = (
    Camera(id="eye", position=(0, 0), fov=Fisheye(180, 20), night_range=5, device="Hall"),
    Camera(id="wide", position=(1, 0), fov=Panorama(180, 9, 50, 25), night_range=4),
    Camera(id="zoom", position=(2, 0), fov=Sector(40, 1), night_range=0, zoom_limits=(30.5, 100)),
)


@pytest.fixture
def site(tmp_path):
    floor = Area(id="a", position=(0, 0), outline=Rectangle((20, 20)))
    scene = Scene(cameras=CAMERAS, areas=(floor,), requirements=Requirements(min_coverage=0.9))
    save(scene, tmp_path / "site.json")
    return str(tmp_path / "site.json")


def test_evaluate_names_what_fails_at_night(site, capsys):
    assert main(["evaluate", site, "--check"]) == 0
    assert "Met by day, but not at night\nAt night: Floor covered" in capsys.readouterr().out
    main(["evaluate", site, "--json"])
    assert json.loads(capsys.readouterr().out)["night_failures"][0]["key"] == "min_coverage"
    assert main(["evaluate", site, "--check", "--night"]) == 1


def test_the_report_warns_of_the_night(site, tmp_path):
    main(["export", site, "-o", str(tmp_path / "report.html")])
    assert "Met by day, but not at night" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_wide_cameras_come_back_from_a_map(site, tmp_path):
    main(["export", site, "-o", str(tmp_path / "map.geojson")])
    main(["import", str(tmp_path / "map.geojson"), "-o", str(tmp_path / "back.json")])
    back = [
        (c.fov, c.night_range, c.device, c.zoom_limits)
        for c in load(tmp_path / "back.json").cameras
    ]
    assert back == [(c.fov, c.night_range, c.device, c.zoom_limits) for c in CAMERAS]


def test_nothing_that_is_computed_comes_back_from_a_map_as_an_obstacle(tmp_path):
    faces = Area(id="faces", outline=Rectangle((6, 6)), require=Require(facing=0, max_side=45))
    garden = Area(id="garden", outline=Rectangle((4, 4)), private=True)
    masked = Area(
        id="masked", outline=Rectangle((4, 4)), private=True, masked=("eye", "wide", "zoom")
    )
    site, map_, back = (str(tmp_path / name) for name in ("site.json", "map.geojson", "back.json"))
    save(Scene(cameras=CAMERAS, areas=(faces, garden, masked)), site)
    assert main(["export", site, "-o", map_]) == main(["import", map_, "-o", back]) == 0
    features = json.loads((tmp_path / "map.geojson").read_text("utf-8"))["features"]
    kinds = {feature["properties"]["kind"] for feature in features}
    assert kinds >= {"falls short", "facing", "private, masked", "private, seen"}
    assert load(back).obstacles == ()
