"""The interactive page and the tour, as files. test_page_in_browser.py runs the page."""

import base64
import gzip
import json
import re

import pytest
from PIL import Image

from tests.export.sites import exported, site
from viewfield.cli.main import main

VIEWS = [
    {"frame": [0, 0, 20, 10], "caption": "All"},
    {"frame": [0, 0, 8, 6], "floor": "blind"},
    {"frame": [0, 0, 20, 10], "orbit": [-60, 35]},
]


def data_of(path):
    packed = re.search(r'id="data"[^>]*>([^<]*)', path.read_text("utf-8"))[1]
    return json.loads(gzip.decompress(base64.b64decode(packed)))


def test_a_price_changes_nothing_in_the_page(qapp, tmp_path):
    priced = site()
    priced["cameras"][0]["price"] = 731.25
    with_price = exported(tmp_path, "a.html", "--interactive", document=priced)
    assert with_price.read_bytes() == exported(tmp_path, "b.html", "--interactive").read_bytes()


def test_a_large_floor_is_drawn_coarser_and_says_so(qapp, tmp_path):
    document = site()
    document["areas"][0]["block"] = [0.01, 0.01]
    data = data_of(exported(tmp_path, "a.html", "--interactive", document=document))
    assert data["stride"] == 2 and "2 times coarser" in data["remarks"][0]


def test_a_tour_has_a_frame_for_each_view(qapp, tmp_path):
    path = exported(tmp_path, "a.gif", "--tour", "--size", "320", document=site(views=VIEWS))
    with Image.open(path) as tour:
        assert (tour.n_frames, tour.size, tour.info["duration"]) == (3, (320, 180), 4000)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("a.pdf --interactive", "--interactive is for .html, not .pdf"),
        ("a.html --interactive --show-margin", "--show-margin is not for an interactive page"),
        ("a.html --interactive --drawing", "--drawing is for .pdf"),
        ("a.gif --tour", "there is no tour"),
    ],
)
def test_what_cannot_be_done_is_refused(qapp, tmp_path, monkeypatch, capsys, options, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.json").write_text(json.dumps(site()))
    assert main(["export", "s.json", "-o", *options.split()]) != 0
    assert words in capsys.readouterr().err
