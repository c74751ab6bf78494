import math

import numpy as np
import pytest
import shapely
from PIL import Image, ImageDraw

from viewfield.model import SceneError
from viewfield.model.importing.silhouette import read_silhouette
from viewfield.model.progress import no_progress


@pytest.fixture
def trace(tmp_path):
    def trace(picture, length=4.0, name="figure.png"):
        picture.save(tmp_path / name)
        return shapely.Polygon(read_silhouette(tmp_path / name, no_progress).outline(length).points)

    return trace


def sheet(mode="L", ground="white", size=(600, 400)):
    picture = Image.new(mode, size, ground)
    return picture, ImageDraw.Draw(picture)


@pytest.mark.parametrize(
    ("mode", "ground", "ink", "name"),
    [
        ("1", "white", "black", "a.tif"),
        ("L", "black", "white", "a.png"),
        ("RGB", "white", "gold", "a.jpg"),
        ("RGBA", (255, 255, 255, 0), "white", "a.png"),
    ],
)
def test_an_ellipse_among_specks_and_with_a_hole(trace, mode, ground, ink, name):
    picture, draw = sheet(mode, ground)
    draw.ellipse((100, 100, 499, 299), ink)
    draw.ellipse((250, 150, 300, 200), ground)
    draw.rectangle((20, 20, 60, 60), ink)
    figure = trace(picture, name=name)
    assert figure.is_valid
    assert figure.bounds == pytest.approx((-2, -1, 2, 1), abs=0.01)
    assert figure.area == pytest.approx(2 * math.pi, rel=0.01)
    assert figure.length == pytest.approx(9.6884, rel=0.01)
    assert len(figure.exterior.coords) < 80


@pytest.mark.parametrize("fill", ["black", None])
@pytest.mark.parametrize("scale", [1, 5])
def test_a_triangle_filled_or_in_outline_has_y_up(trace, fill, scale):
    picture, draw = sheet(size=(600 * scale, 400 * scale))
    corners = [(x * scale, y * scale) for x, y in [(50, 50), (50, 350), (450, 350)]]
    draw.polygon(corners, fill, "black", scale)
    exact = shapely.Polygon([(-2, 1.5), (-2, -1.5), (2, -1.5)])
    assert trace(picture).hausdorff_distance(exact) < 0.025


def test_a_cut_out_may_fill_the_corners(trace):
    picture, draw = sheet("RGBA", "red", (200, 400))
    draw.rectangle((100, 100, 199, 299), (0, 0, 0, 0))
    assert trace(picture).area == pytest.approx(6, rel=0.01)


@pytest.mark.parametrize("seed", range(3))
def test_noise_gives_a_valid_contour(trace, seed):
    noise = np.random.default_rng(seed).integers(256, size=(90, 120), dtype=np.uint8)
    assert trace(Image.fromarray(noise)).is_valid


def test_refusals(trace):
    picture, draw = sheet()
    with pytest.raises(SceneError, match="no figure stands out"):
        trace(picture)
    draw.point((9, 9), "black")
    with pytest.raises(SceneError, match="too small"):
        trace(picture)
    draw.rectangle((50, 50, 90, 90), "black")
    with pytest.raises(SceneError, match="length must be"):
        trace(picture, 0)
