from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageColor, ImageSequence

from tests.export.sites import NAMES, exported, moving
from viewfield.cli.main import main
from viewfield.gui.theme import LIGHT
from viewfield.model import replace, save
from viewfield.model.exporting.gif import pace_for, write_gif
from viewfield.model.formats.samples import load_sample

pytestmark = pytest.mark.usefixtures("qapp")


def where(picture, colour):
    return (np.abs(np.asarray(picture.convert("RGB"), int) - ImageColor.getrgb(colour)) < 6).all(2)


@pytest.mark.parametrize("size", [(801, 333), (2000, 1400), (300, 500)])
def test_png_has_the_size_and_the_colouring_asked_for(tmp_path, size):
    picture = Image.open(
        exported(tmp_path, "a.png", "--size", "{}x{}".format(*size), "--view", "blind")
    )
    assert picture.size == size
    row = where(picture, LIGHT.unseen)[size[1] // 3 + size[1] // 8]
    assert not row[: size[0] // 2 - 2].any() and row[size[0] // 2 :].mean() > 0.4


def test_svg_is_shapes_and_plain_text(tmp_path):
    root = ElementTree.parse(exported(tmp_path, "a.svg", "--size", "900x600")).getroot()
    words = [text.text for text in root.iterfind(".//{*}text")]
    assert root.get("viewBox") == "0 0 900 600" and root.find("{*}title").text == NAMES[1]
    assert {*NAMES[:3], "Floor", "unseen", "2 m"} <= set(words)
    assert root.find(".//{*}image") is None
    assert root.find(f".//{{*}}g[@fill='{LIGHT.bare_floor}']/{{*}}path") is not None


def test_gif_follows_the_route_at_true_speed(tmp_path):
    gif = Image.open(exported(tmp_path, "a.gif", "--size", "640x400", document=moving()))
    places, delays = [], []
    for frame in ImageSequence.Iterator(gif):
        places.append(where(frame, LIGHT.unseen)[:320].nonzero()[1].mean())
        delays.append(frame.info["duration"])
    assert sum(delays[:-1]) == 1000 and gif.info["loop"] == 0
    assert places[0] + 50 < places[10] < places[-1] - 50


def test_gif_plays_the_simulation(tmp_path, monkeypatch):
    monkeypatch.setattr("viewfield.model.exporting.gif._MAX_FRAMES", 6)
    scene = load_sample("active-cameras")
    save(replace(scene, simulation=replace(scene.simulation, duration=15)), tmp_path / "s.json")
    assert main(["export", str(tmp_path / "s.json"), "-o", str(tmp_path / "a.gif")]) == 0
    frames = ImageSequence.Iterator(Image.open(tmp_path / "a.gif"))
    people = [(where(f, LIGHT.good) | where(f, LIGHT.unseen))[:-120].sum() for f in frames]
    assert max(people) > people[0] + 50


def test_gif_frames_come_back_exactly(tmp_path):
    pixels = np.random.default_rng(1).integers(0, 4, (4, 20, 30, 3), np.uint8) * 80
    pixels[2], pixels[3, :9] = pixels[1], pixels[1, :9]
    write_gif(map(Image.fromarray, pixels), 50, tmp_path / "a.gif")
    frames = ImageSequence.Iterator(Image.open(tmp_path / "a.gif"))
    assert np.array_equal([np.asarray(frame.convert("RGB")) for frame in frames], pixels)


@pytest.mark.parametrize(
    ("duration", "speed"), [(0.01, 1), (47.3, 1), (120, 1), (121, 2), (86400, 720)]
)
def test_pace(duration, speed):
    pace = pace_for(duration)
    assert (pace.times[0], pace.times[-1], pace.speed) == (0, duration, speed)
    assert len(pace.times) <= 601
    assert np.diff(pace.times[:-1]) == pytest.approx(speed * pace.milliseconds / 1000)


@pytest.mark.parametrize("width", [700, 1200])
def test_hairlines_are_dark(tmp_path, width):
    lines = "".join(f"{x} 0 m {x} 300 l S " for x in range(100, 2300, 107))
    plan, scene, picture = (str(tmp_path / name) for name in ("a.pdf", "a.json", "a.png"))
    Path(plan).write_text(
        "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n"
        "2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj\n"
        "3 0 obj <</Type/Page/Parent 2 0 R/Contents 4 0 R/MediaBox[0 0 2384 300]>> endobj\n"
        f"4 0 obj <</Length {len(lines) + 4}>> stream\n0 w {lines}\nendstream endobj\n"
        "trailer <</Root 1 0 R>>"
    )
    main(["import", plan, "-o", scene])
    main(["export", scene, "-o", picture, "--size", str(width)])
    dark = np.asarray(Image.open(picture).convert("L")) < 90
    assert np.sum(np.diff(dark.sum(axis=0) > width / 20)) == 2 * 21
