"""A small site whose figures can be worked out by hand, under awkward names."""

import json

from viewfield.cli.main import main
from viewfield.model.formats.scene_file import loads

NAMES = ["=1+1", "<b>Dock</b> & Süd", "北門", "bell\a"]


def site(**more):
    """The first camera sees the left half of a 20 × 10 m yard, up to a wall. The rest are off."""
    fov = {"shape": "sector", "angle": 360, "range": 40}
    places = [[5, 5], [3, 8], [15, 8], [15, 2]]
    cameras = [
        {"id": f"c{n}", "name": name, "position": at, "heading": 30, "fov": fov, "enabled": not n}
        for n, (name, at) in enumerate(zip(NAMES, places, strict=True))
    ]
    return {
        "format": "viewfield-scene", "version": 1, "name": NAMES[1], "cameras": cameras,
        "obstacles": [{"id": "w", "outline": {"shape": "line", "points": [[10, -99], [10, 99]]},
                       "hidden": True}],
        "targets": [{"id": "box", "name": NAMES[0], "position": [5, 2], "segments": 8,
                     "outline": {"shape": "rectangle", "size": [2, 2]}}],
        "areas": [{"id": "yard", "name": NAMES[2], "position": [10, 5], "block": [1, 1],
                   "outline": {"shape": "rectangle", "size": [20, 10]}}],
        "settings": {"targets_occlude": False},
    } | more  # fmt: skip


def moving():
    document = site()
    document["targets"][0]["route"] = {"points": [[2, 2], [8, 2]], "speed": 6}
    return document


def scene_of(document):
    return loads(json.dumps(document))


def exported(folder, name, *options, document=None):
    source = folder / "scene.json"
    source.write_text(json.dumps(document or site()))
    assert main(["export", str(source), "-o", str(folder / name), *options]) == 0
    return folder / name
