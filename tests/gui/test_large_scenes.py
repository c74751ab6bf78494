"""What keeps a huge scene responsive, tried on a small one with the thresholds lowered."""

import numpy as np

from tests.gui.scenes import BOX, CAMERA, FLOOR, WALL
from tests.gui.test_painting import pixels
from viewfield.gui.canvas.cache import backdrop
from viewfield.model import replace
from viewfield.model.scene.items import with_items, without_items


def test_tiles_make_the_whole_picture(user, monkeypatch):
    user.open(cameras=(CAMERA,), targets=(BOX,), obstacles=(WALL,), areas=(FLOOR,))
    whole = pixels(user)
    for name, value in (
        ("_MAX_UNTILED_OBJECTS", 0),
        ("_OBJECTS_PER_TILE", 1),
        ("_TILING_SECONDS", 0),
    ):
        monkeypatch.setattr(backdrop, name, value)
    user.canvas.backdrop.forget()
    pixels(user)
    assert user.canvas.backdrop.unfinished
    monkeypatch.setattr(backdrop, "_TILING_SECONDS", 60)
    assert (np.abs(whole - pixels(user)).max(axis=2) > 24).mean() < 5e-4
    assert not user.canvas.backdrop.unfinished


def test_the_last_edit_is_undone_and_redone_without_work(user):
    user.open(cameras=(CAMERA, replace(CAMERA, id="d")), areas=(FLOOR,))
    document = user.document
    scene, before = document.scene, document.result
    document.edit("Settings", replace(scene, settings=replace(scene.settings, view_height=1.2)))
    after = document.result
    document.undo()
    assert document.result is before
    document.redo()
    assert document.result is after


def test_the_list_keeps_scene_order_when_single_rows_change(user):
    cameras = [replace(CAMERA, id=id_, name="") for id_ in "pqr"]
    user.open(cameras=tuple(cameras), obstacles=(replace(WALL, group="Walls"),))
    document, rows = user.canvas.document, user.window.objects
    edited = with_items(
        document.scene, [replace(cameras[1], name="Q"), replace(cameras[0], id="s")]
    )
    for step, names in (
        (lambda: document.edit("Edit", without_items(edited, ["p"])), ["Q", "r", "s", "Walls"]),
        (document.history.undo, ["p", "q", "r", "Walls"]),
    ):
        step()
        assert [rows.topLevelItem(n).text(0) for n in range(rows.topLevelItemCount())] == names
