import base64
import io
from urllib.parse import quote

import numpy as np
import pytest
from PIL import Image

from tests.importing.test_pictures import encoded
from viewfield.model import SceneError
from viewfield.model.images.ink import Crop
from viewfield.model.images.svg import sealed
from viewfield.model.images.svg_renderer import SvgRenderer

BLOCK = '<rect width="10" height="5"/>'
SHEET = '<rect width="40" height="20" {}/>'
BLACK = encoded(Image.new("L", (10, 5)))


def svg(body):
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'<svg {spaces} viewBox="0 0 40 20" width="100%">{body}</svg>'.encode()


def dark(body, zoom=1):
    png = SvgRenderer(svg(body)).png((40 * zoom, 20 * zoom), Crop(0, 0, 40 * zoom, 20 * zoom))
    return np.asarray(Image.open(io.BytesIO(png)).convert("L")) < 128


def image(link):
    return f'<image width="10" height="5" xlink:href="{link}"/>'


def data_url(kind, data):
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


BLOCKS = {
    "clip path": f'<clipPath id="c">{BLOCK}</clipPath>' + SHEET.format('clip-path="url(#c)"'),
    "mask": f'<mask id="m"><g fill="white">{BLOCK}</g></mask>' + SHEET.format('mask="url(#m)"'),
    "symbol": '<symbol id="s" viewBox="0 0 2 1"><rect width="2" height="1"/></symbol>'
    '<use href="#s" width="10" height="5"/>',
    "nested": f'<svg width="10" height="5" viewBox="0 0 40 20">{SHEET.format("")}</svg>',
    "percent": '<rect width="25%" height="25%"/>',
    "units": '<rect width="7.5pt" height="3.75pt"/>',
    "hyperlink": f'<a href="other.html">{BLOCK}</a>',
    "light-dark": SHEET.format('style="fill: light-dark(rgb(255, 255, 255), #121212)"') + BLOCK,
    "draw.io": SHEET.format('style="fill:light-dark(#fff, var(--dark, rgb(1, 2, 3)))"') + BLOCK,
    "fallback": SHEET.format('fill="var(--paper, white)"') + BLOCK,
    "variable": "<style>:root{--a:#fff} @media (prefers-color-scheme:dark){:root{--a:#000}}"
    ".p{fill:var(--a)}</style>" + SHEET.format('class="p"') + BLOCK,
    "wide gamut": SHEET.format('style="fill:#fff;fill:color(display-p3 1 1 1)"') + BLOCK,
    "capitals": SHEET.format('fill="NONE"') + BLOCK,
    "system colour": SHEET.format('style="FILL:Canvas"') + BLOCK,
    "line height": SHEET.format('style="font:12px/1.2 serif;fill:none"') + BLOCK,
    "filter": f'<filter id="f"><feFlood/></filter><g style="filter:url(#f)">{BLOCK}</g>',
    "switch": f"<switch><foreignObject/>{BLOCK}</switch>",
    "embedded": image(data_url("application/octet-stream", BLACK)),
    "embedded svg": image("data:image/svg+xml," + quote(svg(SHEET.format("")))),
}


@pytest.mark.parametrize("name", BLOCKS)
def test_each_way_to_write_a_block_in_the_top_left(name):
    expected = np.zeros((20, 40), bool)
    expected[:5, :10] = True
    assert (dark(BLOCKS[name]) == expected).all()


@pytest.mark.parametrize("zoom", [1, 10])
@pytest.mark.parametrize("how", ['vector-effect="non-scaling-stroke"', 'class="thin"'])
def test_a_non_scaling_stroke_keeps_its_width(how, zoom):
    body = (
        "<style>.thin { vector-effect: non-scaling-stroke }</style>"
        f'<g transform="scale(5)" stroke="black" stroke-width="2"><path d="M0 2H8" {how}/></g>'
    )
    assert dark(body, zoom)[:, 5].sum() == 2


def test_no_link_is_followed(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("black.png", "#black.png"):
        (tmp_path / name).write_bytes(BLACK)
    (tmp_path / "other.svg").write_bytes(svg(f'<g id="b">{BLOCK}</g>'))
    path = tmp_path / "black.png"
    inner = svg(image(path))
    links = [path, path.as_uri(), "black.png", "#black.png", "other.svg", "data:/../black.png"]
    for body in (
        *map(image, links),
        image(data_url("image/svg+xml", inner)),
        image(data_url("image/png", inner)),
        '<use href="other.svg#b"/>',
        '<filter id="f"><feImage href="#black.png"/></filter>'
        + SHEET.format('fill="white" filter="url(#f)"'),
    ):
        assert not dark(body).any(), body


@pytest.mark.parametrize(
    ("body", "word"),
    [
        (image("scan.png"), "Links"),
        ("<foreignObject/>", "HTML"),
        (BLOCKS["filter"], "Filters"),
        (SHEET.format('fill="oklch(1 0 0)"'), "Colours"),
    ],
)
def test_what_is_left_out_is_said(body, word):
    (note,) = sealed(svg(body)).notes
    assert word in note


def test_nothing_is_said_when_nothing_is_lost():
    assert not sealed(svg(BLOCKS["switch"] + BLOCKS["variable"] + BLOCKS["embedded svg"])).notes


def test_endless_nesting_is_refused():
    with pytest.raises(SceneError, match="nested too deeply"):
        sealed(svg("<g>" * 200 + "</g>" * 200))
