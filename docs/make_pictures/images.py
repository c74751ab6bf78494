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


def with_palette(images):
    """The images with one palette, in which they take about a third of the room.

    The commonest colours stay exact, because a quantiser alone would merge the palest levels.
    """
    sample = side_by_side(*images[:: max(len(images) // 4, 1)], gap=0)
    colours, counts = np.unique(np.reshape(sample, (-1, 3)), axis=0, return_counts=True)
    spread = sample.quantize(160, Image.Quantize.MAXCOVERAGE, kmeans=2).getpalette()
    palette = np.vstack([colours[np.argsort(-counts)[:96]], np.reshape(spread, (-1, 3))])
    for image in images:
        packed, which = np.unique(np.reshape(image, (-1, 3)) @ [65536, 256, 1], return_inverse=True)
        _, nearest = KDTree(palette).query(packed[:, None] >> [16, 8, 0] & 255)
        small = Image.frombytes("P", image.size, nearest[which].astype(np.uint8).tobytes())
        small.putpalette(palette.astype(np.uint8).tobytes())
        yield small


def save(image, name):
    next(with_palette([image.convert("RGB")])).save(FOLDER / f"{name}.png", optimize=True)


def save_animation(frames, name):
    first, *rest = with_palette(frames)
    first.save(FOLDER / f"{name}.gif", save_all=True, append_images=rest, duration=90, loop=0)
