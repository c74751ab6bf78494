"""The register of pictures, and how they are framed, joined and saved."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageOps
from scipy.spatial import KDTree

from viewfield.gui.theme import LIGHT

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "docs" / "pictures"
PICTURES = {}


def picture(make):
    """Register a function that takes a scratch folder and returns a PIL image."""
    PICTURES[make.__name__.replace("_", "-")] = make
    return make


def side_by_side(*images, gap=12):
    width = sum(image.width + gap for image in images) - gap
    row = Image.new("RGB", (width, max(image.height for image in images)), "white")
    left = 0
    for image in images:
        row.paste(image, (left, 0))
        left += image.width + gap
    return row


def framed(image):
    return ImageOps.expand(image.convert("RGB"), 1, LIGHT.line)


def save(image, name):
    """Write a PNG with a palette, which is about a third of the size.

    The commonest colours stay exact, because a quantiser alone would merge the palest levels.
    """
    image = image.convert("RGB")
    pixels = np.reshape(image, (-1, 3))
    colours, which, counts = np.unique(pixels, axis=0, return_inverse=True, return_counts=True)
    spread = image.quantize(160, Image.Quantize.MAXCOVERAGE, kmeans=2).getpalette()
    palette = np.vstack([colours[np.argsort(-counts)[:96]], np.reshape(spread, (-1, 3))])
    _, nearest = KDTree(palette).query(colours)
    small = Image.frombytes("P", image.size, nearest[which].astype(np.uint8).tobytes())
    small.putpalette(palette.astype(np.uint8).tobytes())
    small.save(FOLDER / f"{name}.png", optimize=True)
