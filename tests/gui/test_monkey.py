"""Random use breaks nothing. MONKEY_EVENTS and MONKEY_SEED ask for a longer or another run."""

import os
import shutil

import numpy as np
import pytest
from PIL import Image

from tests.formats.documents import VERSION_1
from tests.gui.monkey import Monkey
from tests.gui.scenes import BOX, CAMERA, FLOOR, WALL
from tests.gui.test_painting import pixels
from tests.model.test_cases import assert_agrees
from viewfield.model import Route, Scene, load, replace, save
from viewfield.model.coverage.evaluator import evaluate_unchecked

EVENTS = int(os.environ.get("MONKEY_EVENTS", 600))
SEED = int(os.environ.get("MONKEY_SEED", 1))
EVENTS_A_SCENE = 400
YARD = Scene(
    cameras=(CAMERA,),
    obstacles=(WALL,),
    targets=(replace(BOX, segments=12, route=Route(points=((6, 2), (16, 6)), speed=4)),),
    areas=(replace(FLOOR, block=(2, 2)),),
)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Something to open and to import. Exports join these, and are imported in their turn."""
    (folder := tmp_path / "files").mkdir()
    monkeypatch.chdir(folder)
    shutil.copy(VERSION_1, folder / "everything.json")
    (folder / "cameras.csv").write_text("name,x,y,heading,angle,range\nDoor,1,2,30,90,12\n")
    plan = Image.new("L", (60, 40), "white")
    plan.paste(0, (10, 10, 40, 30))
    plan.save(folder / "plan.png")
    return folder


def check_result(document):
    shown, fresh = document.result, evaluate_unchecked(document.scene, None, document.time)
    assert shown.scene == fresh.scene
    assert_agrees(fresh.to_dict(detail=True), shown.to_dict(detail=True), tolerance=1e-9)
    for id_, floor in fresh.floors.items():
        kept, whole = shown.floors[id_], floor.grid.whole
        assert np.array_equal(kept.best(whole), floor.best(whole))
        assert np.array_equal(kept.watchers(whole), floor.watchers(whole))


def check_picture(user):
    """The kept picture is what a full repaint gives, but for antialiasing at a patch's edge."""
    user.window.setUpdatesEnabled(True)
    kept = pixels(user)
    user.canvas.backdrop.forget()
    assert (np.abs(kept - pixels(user)).max(axis=2) > 24).mean() < 2e-3


def check_saving(document, path):
    save(document.committed, path)
    assert load(path) == document.committed


def check_history(monkey, start):
    user, history = monkey.user, monkey.user.document.history
    monkey.let_go()
    monkey.window.editor.job.cancel()
    monkey.canvas.setFocus()
    user.document.interrupt()
    end, steps = user.scene, user.steps
    # Each outline that was given up comes back on the way, and is undone point by point.
    for _ in range(steps + 10_000):
        if user.window.commands.actions["edit.undo"].isEnabled():
            monkey.key("Ctrl+Z")
    assert not history.canUndo()
    assert user.scene == start
    check_result(user.document)
    for _ in range(steps):
        monkey.key("Ctrl+Y")
    assert user.scene == end
    check_result(user.document)
    check_picture(user)


def is_small(result):
    blocks = sum(floor.roles.size for floor in result.floors.values())
    return len(result.scene.items) < 30 and len(result.scene.cameras) < 7 and blocks < 30_000


def test_random_use(user, folder, tmp_path, qtbot):
    monkey, document, opened = Monkey(user, SEED, folder), user.document, []
    document.opened.connect(lambda: opened.append(document.committed))
    scenes = [load(VERSION_1), *[Scene(), Scene(cameras=(CAMERA,)), YARD, YARD] * 2]
    user.window.resize(1000, 640)
    try:
        with qtbot.captureExceptions() as raised:
            while monkey.events < EVENTS:
                document.open(monkey.dice.choice(scenes))
                until = min(monkey.events + EVENTS_A_SCENE, EVENTS)
                while monkey.events < until and is_small(document.result):
                    monkey.step()
                    if raised:
                        raise raised[0][1]
                    assert document.scene is document.committed or user.canvas.tool.busy
                    if monkey.dice.random() < 0.03:
                        check_saving(document, tmp_path / "check.json")
                        check_result(document)
                check_result(document)
                check_saving(document, tmp_path / "check.json")
                check_history(monkey, opened[-1])
        assert not raised
    finally:
        monkey.controls.timer.stop()
        monkey.let_go()
        print(f"Seed {SEED}, {monkey.events:,} events, ending:", *monkey.trail, sep="\n  ")
