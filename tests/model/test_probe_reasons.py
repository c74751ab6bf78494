"""Every reason that the probe gives is put to a test that shares none of its geometry."""

import math
from collections import Counter

import numpy as np

from tests.model import ray_caster
from tests.model.random_scenes import Dice, SiteDice
from viewfield.model import (
    Camera,
    Frustum,
    Line,
    Obstacle,
    Panorama,
    Scene,
    Sector,
    evaluate,
    replace,
)
from viewfield.model.coverage.sight_lines import blocker_name
from viewfield.model.evaluation.probe import probe
from viewfield.model.scene.structure import source_of


def in_field(camera, point, plane, **changes):
    other = replace(camera, fov=replace(camera.fov, **changes))
    return ray_caster.in_field(other, np.array([point - camera.point]), plane)[0]


def picture_height(camera, point, plane):
    """Where a point is in a picture: −1 at its bottom edge, 1 at its top, 0 beside a panorama."""
    own = (point - camera.point) / ray_caster.unit(camera.heading)
    if isinstance(camera.fov, Panorama):
        if abs(np.angle(own, deg=True)) > camera.fov.angle / 2:
            return 0
        own = abs(own)
    down = math.degrees(math.atan2(camera.height - plane, own.real))
    return ((camera.fov.tilt - down + 180) % 360 - 180) / (camera.fov.vertical_angle / 2)


def checked_reason(scene, line, point):
    """Asserts that a note is true, and gives its kind."""
    camera, note, plane = line.camera, line.note, scene.settings.view_height
    bodies, points = ray_caster.blockers(scene), np.array([point])
    lens, distance = ray_caster.lens_position(camera, bodies), abs(point - camera.point)
    if lens is None:
        return "undecided"
    all_round = replace(camera, fov=Sector(360, 1e9))
    clear = ray_caster.sees(all_round, lens, bodies, plane, points)[0]
    dark = scene.settings.night and distance > (camera.night_range or math.inf)
    if note.startswith("too dark"):
        assert dark and clear and in_field(camera, point, plane)
        return "too dark"
    quality = scene.settings.quality
    if line.seen or note.startswith("in view"):
        reached = [
            level.name
            for level in quality.levels
            if ray_caster.reaches(camera, quality, level, plane, points)[0]
        ]
        assert clear and not dark and in_field(camera, point, plane)
        assert note.startswith(reached[0] if reached else "in view, but below every level")
        return "seen" if line.seen else "below every level"
    if line.blocker:
        assert note == f"hidden by {blocker_name(line.blocker, scene)}"
        assert in_field(camera, point, plane)
        named = [body for body in bodies if body.id == source_of(line.blocker)]
        assert not ray_caster.sees(all_round, lens, named, plane, points)[0]
        return "hidden"
    assert clear and not in_field(camera, point, plane)
    assert (note == "out of range") == (distance > camera.fov.range)
    if note.startswith("past its triangle's far edge"):
        assert in_field(camera, point, plane, range=1e6)
        return "far edge"
    if note == "outside its image circle":
        assert in_field(camera, point, plane, angle=359.999)
    elif note != "out of range":
        height = picture_height(camera, point, plane)
        side = "above the top of" if height > 1 else "beside"
        assert note == ("in its dead zone" if height < -1 else f"{side} its picture")
    return note


def test_every_reason_is_true():
    kinds = Counter()
    for seed in range(70):
        dice = (Dice if seed < 40 else SiteDice)(seed)
        scene = replace(dice.scene(), areas=(), targets=())
        result = evaluate(scene)
        for _ in range(15):
            point = complex(dice.uniform(-9, 9), dice.uniform(-9, 9))
            if found := probe(result, point, 0):
                kinds.update(checked_reason(scene, line, point) for line in found.lines)
    assert set(kinds) - {"undecided"} == {
        "seen",
        "below every level",
        "hidden",
        "out of range",
        "far edge",
        "too dark",
        "outside its image circle",
        "in its dead zone",
        "above the top of its picture",
        "beside its picture",
    }


def test_a_place_beyond_a_steep_picture_is_not_out_of_range():
    camera = Camera(id="c", position=(0, 0), fov=Frustum(90, 25, 50, 45))
    kerb = Obstacle(id="kerb", outline=Line(((2, -5), (2, 5))), height=0.1)
    [line] = probe(evaluate(Scene(cameras=(camera,), obstacles=(kerb,))), 11, 0).lines
    assert line.note == "above the top of its picture"
