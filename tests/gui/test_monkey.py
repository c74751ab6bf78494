"""Random use breaks nothing. MONKEY_EVENTS and MONKEY_SEED ask for a longer or another run."""

import json
import os
import shutil
import zlib

import ezdxf
import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import QSettings

from tests.formats.documents import VERSION_1
from tests.gui.conftest import new_user
from tests.gui.monkey import TOOLS, Monkey
from tests.gui.monkey_clock import Clock
from tests.gui.scenes import BOX, CAMERA, FLOOR, WALL
from tests.gui.test_painting import pixels
from tests.importing.drawn_plans import draw_plan, underlay_of
from tests.model.random_scenes import SiteDice
from tests.model.test_cases import assert_agrees
from viewfield.model import Route, Scene, load, replace, save
from viewfield.model.evaluation.evaluator import evaluate_unchecked

EVENTS = int(os.environ.get("MONKEY_EVENTS", 600))
SEED = int(os.environ.get("MONKEY_SEED", 1))
EVENTS_A_SCENE = 300
STOREY_KEYS = ("PgUp", "PgDown", "Shift+PgUp", "Shift+PgDown")
VERSION_2 = VERSION_1.with_name("version-2.json")
YARD = Scene(
    cameras=(CAMERA,),
    obstacles=(WALL,),
    targets=(replace(BOX, segments=12, route=Route(points=((6, 2), (16, 6)), speed=4)),),
    areas=(replace(FLOOR, block=(2, 2)),),
)


def fill_folder(folder):
    """Something to open and to import. Exports join these, and are imported in their turn."""
    folder.mkdir(parents=True)
    shutil.copy(VERSION_2, folder / "site.json")
    shutil.copy(VERSION_1, folder / "everything.json")
    (folder / "cameras.csv").write_text("name,x,y,heading,angle,range\nDoor,1,2,30,90,12\n")
    plan = Image.new("L", (60, 40), "white")
    plan.paste(0, (10, 10, 40, 30))
    plan.save(folder / "plan.png")
    plan.save(folder / "storeys.pdf", save_all=True, append_images=[plan])
    room = [(0, 0), (12, 0), (12, 8), (0, 8), (0, 0)]
    (folder / "map.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [room]}))
    drawing = ezdxf.new(units=ezdxf.units.M)
    drawing.modelspace().add_lwpolyline(room, dxfattribs={"layer": "Walls"})
    drawing.modelspace().add_circle((4, 4), 0.5, dxfattribs={"layer": "Columns"})
    drawing.saveas(folder / "room.dxf")


def check_result(document):
    shown, fresh = document.result, evaluate_unchecked(document.scene, None, document.time)
    assert shown.scene == fresh.scene
    assert_agrees(fresh.to_dict(detail=True), shown.to_dict(detail=True), tolerance=1e-9)
    for id_, graded in fresh.graded_areas.items():
        kept, whole = shown.graded_areas[id_], graded.grid.whole
        assert np.array_equal(kept.best(whole), graded.best(whole))
        assert np.array_equal(kept.watchers(whole), graded.watchers(whole))
        assert np.array_equal(kept.meets(whole), graded.meets(whole))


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
    monkey.window.editor.task.cancel()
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
    blocks = sum(graded.roles.size for graded in result.graded_areas.values())
    return len(result.scene.items) < 30 and len(result.scene.cameras) < 12 and blocks < 30_000


@pytest.fixture
def run(qapp, qtbot, tmp_path, monkeypatch):
    """Runs a seed in a new window and folder. Returns the trail, and each scene as it was left."""
    clock = Clock(monkeypatch)

    def run_seed(seed, events, use=use_at_random):
        home = tmp_path / "home"
        monkeypatch.chdir(tmp_path)
        shutil.rmtree(home, ignore_errors=True)
        fill_folder(home / "files")
        monkeypatch.chdir(home / "files")
        qapp.clipboard().clear()
        settings = QSettings(str(home / "viewfield.ini"), QSettings.Format.IniFormat)
        settings.clear()
        with new_user(qapp, qtbot, settings) as user:
            monkey = Monkey(user, seed, home / "files", clock)
            try:
                return monkey.trail, use(monkey, events, home / "check.json")
            finally:
                monkey.controls.timer.stop()
                monkey.let_go()
                clock.end_tasks()
                print(f"Seed {seed}, {monkey.events:,} events:", *monkey.trail[-40:], sep="\n  ")

    return run_seed


def test_random_use(run):
    outcome = run(SEED, EVENTS)
    print(f"Checksum of the trail and the scenes: {zlib.crc32(repr(outcome).encode()):08x}")


def test_a_seed_replays_exactly(run):
    assert run(SEED + 1, EVENTS // 2) == run(SEED + 1, EVENTS // 2)


def test_every_tool_is_followed_by_random_use(run):
    _, kinds = run(SEED, EVENTS // 2, use_every_tool)
    assert kinds >= {"camera", "obstacle", "opening", "target"}


def use_every_tool(monkey, events, scratch_file):
    """Share the events among the tools. Returns the kinds of object that they added."""
    user, document, kinds = monkey.user, monkey.user.document, set()
    with user.qtbot.captureExceptions() as raised:
        for tool in TOOLS:
            monkey.let_go()
            user.open(YARD)
            monkey.use_tool(*tool)
            kinds |= {item.kind for id_, item in user.scene.items.items() if id_ not in YARD.items}
            until = monkey.events + events / len(TOOLS)
            while monkey.events < until and is_small(document.result):
                monkey.step()
            check_result(document)
            check_saving(document, scratch_file)
    assert not raised
    return kinds


def use_at_random(monkey, events, scratch_file):
    user, document, opened, left = monkey.user, monkey.user.document, [], []
    document.opened.connect(lambda: opened.append(document.committed))
    scan = Scene(underlays=(underlay_of(draw_plan(pixels_per_metre=30)),))
    plainer = [load(VERSION_1), Scene(), Scene(cameras=(CAMERA,)), YARD, YARD, scan]
    user.window.resize(1000, 640)
    with user.qtbot.captureExceptions() as raised:
        while monkey.events < events:
            # Every other scene, from the first, has storeys, doors, devices and the like.
            sites = [load(VERSION_2), SiteDice(monkey.dice.randrange(10**6)).scene()]
            document.open(monkey.dice.choice(plainer if len(left) % 2 else sites))
            until = min(monkey.events + EVENTS_A_SCENE, events)
            while monkey.events < until and is_small(document.result):
                monkey.step()
                if raised:
                    raise raised[0][1]
                assert document.scene is document.committed or user.canvas.tool.busy
                # What the eraser has swept stays selected until it is let go, since Esc may follow.
                before = (document.before_gesture or document.result).on(document.storey)
                here = {*document.storey_result.scene.items, *before.scene.items}
                assert set(document.selection) <= here
                if document.scene.has_storeys and monkey.dice.random() < 0.03:
                    monkey.key(monkey.dice.choice(STOREY_KEYS))
                if monkey.dice.random() < 0.03:
                    check_saving(document, scratch_file)
                    check_result(document)
            check_result(document)
            check_saving(document, scratch_file)
            check_history(monkey, opened[-1])
            left.append(document.committed)
    assert not raised
    return left
