"""Copying by a drag, guides, arranging, aiming, spacing, and finding the commands for them."""

import pytest
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QTreeWidget

from tests.gui.scenes import BOX, CAMERA, FLOOR, WALL
from tests.gui.test_first_job import search
from tests.gui.user import ALT, CTRL, RIGHT, SHIFT
from viewfield.gui.features.help.palette import _choices
from viewfield.gui.features.help.search_words import SEARCH_WORDS
from viewfield.model import Line, Rectangle, Route, load, replace
from viewfield.model.scene import Opening

DOOR = Opening(id="d", outline=Rectangle((1, 0.1)), position=(10, 5), rotation=90)


def cameras_at(*places):
    return tuple(replace(CAMERA, id=f"c{n}", position=p) for n, p in enumerate(places))


def places(items):
    return [item.position for item in items]


def test_alt_drags_a_copy_of_a_whole_unit(user):
    heads = tuple(
        replace(CAMERA, id=f"c{n}", device="Yard", name=f"Yard, head {n}", heading=90 * n)
        for n in (1, 2)
    )
    user.open(cameras=heads)
    user.drag(0, 2 + 2j, 5 + 3j, keys=ALT)
    assert user.scene.cameras[:2] == heads
    new = user.scene.cameras[2:]
    assert [(c.name, c.position) for c in new] == [(f"Yard 2, head {n}", (5, 3)) for n in (1, 2)]
    assert (user.document.selected, user.steps) == (list(new), 1)


def test_alt_counts_in_mid_drag_and_esc_gives_the_selection_back(user):
    user.open(targets=(BOX,))
    window = user.window.windowHandle()
    user.hold(10, 15 + 6j)
    QTest.keyPress(window, Qt.Key_Alt)
    assert places(user.scene.targets) == [(10, 0), (15, 6)]
    QTest.keyRelease(window, Qt.Key_Alt)
    assert (places(user.scene.targets), user.document.selection) == ([(15, 6)], ("t",))
    user.move(16 + 6j, ALT)
    user.keys("Esc")
    user.release(16 + 6j, ALT)
    assert (user.scene.targets, user.document.selection, user.steps) == ((BOX,), ("t",), 0)


def test_a_copy_that_is_dropped_on_its_original_is_not_made(user):
    user.open(cameras=(CAMERA,))
    user.drag(0, 5, 0, keys=ALT)
    assert (user.steps, user.document.selection) == (0, ("c",))


def test_copies_take_their_doors_and_routes_and_a_door_is_copied_along_its_wall(user):
    walker = replace(BOX, route=Route(points=((20, 0), (25, 0)), speed=1))
    user.open(obstacles=(WALL,), openings=(DOOR,), targets=(walker,))
    user.drag(10 + 12j, 4 + 12j, keys=ALT)
    user.drag(10 + 5j, 10.2 + 9j, keys=ALT)
    user.drag(20 + 1j, 20 + 9j, keys=ALT)
    assert places(user.scene.openings) == [(10, 5), (4, 5), (10, 9)]
    assert [t.route.points for t in user.scene.targets] == [((20, 0), (25, 0)), ((20, 8), (25, 8))]


@pytest.mark.parametrize(("keys", "place"), [(Qt.NoModifier, (20, 4)), (CTRL, (20, 4.15))])
def test_edges_line_up_unless_ctrl_is_held(user, keys, place):
    user.open(targets=(BOX, replace(BOX, id="u", position=(20, 12))))
    user.hold(20 + 12j, 20 + 4.15j, keys=keys)
    assert user.scene.items["u"].position == place
    guides = [line.tolist() for line in user.canvas.tool.drag.lines]
    assert guides == ([] if keys == CTRL else [[8 + 2j, 12 + 2j, 18 + 2j, 22 + 2j]])


def test_a_copy_lines_up_with_its_original_by_both_edges_and_no_third_line(user):
    user.open(targets=(BOX,))
    user.hold(10, 10.15 + 9j, keys=ALT)
    assert places(user.scene.targets) == [(10, 0), (10, 9)]
    assert [line[0].real for line in user.canvas.tool.drag.lines] == [8, 12]


def test_a_guide_slides_a_camera_along_its_wall_and_never_off_it(user):
    user.open(obstacles=(WALL,), cameras=cameras_at((0, 0), (2, 8), (10.1, 20)))
    user.drag(0, 8 + 7j, 9.8 + 8.15j)
    assert user.scene.cameras[0].position == (9.95, 8)


def test_a_guide_keeps_to_the_axis_that_shift_holds(user):
    user.open(cameras=cameras_at((0, 0), (6, 0.2 + 9), (20, 0.1)))
    user.drag(0, 6.1 + 1j, keys=SHIFT)
    assert user.scene.cameras[0].position == (6, 0)


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("Align left", [(0, 0), (0, 9), (2, 1)]),
        ("Align centre", [(6, 0), (6, 9), (6, 1)]),
        ("Align right", [(12, 0), (12, 9), (10, 1)]),
        ("Align top", [(0, 9), (1, 9), (10, 7)]),
        ("Align middle", [(0, 4), (1, 4), (10, 4)]),
        ("Align bottom", [(0, -1), (1, -1), (10, 1)]),
        ("Distribute across", [(0, 0), (4, 9), (10, 1)]),
        ("Distribute down", [(0, 0), (1, 9), (10, 4.5)]),
        ("Mirror left to right", [(12, 0), (11, 9), (2, 1)]),
        ("Mirror top to bottom", [(0, 8), (1, -1), (10, 7)]),
    ],
)
def test_arranging_is_one_step_and_leaves_what_is_locked(user, command, expected):
    wall = replace(WALL, locked=True)
    user.open(
        cameras=cameras_at((0, 0), (1, 9)),
        targets=(replace(BOX, position=(10, 1)),),
        obstacles=(wall,),
    )
    user.document.select(user.scene.items)
    for _ in range(1 if "Mirror" in command else 2):
        user.menu(command)
    assert places((*user.scene.cameras, *user.scene.targets)) == expected
    assert (user.scene.obstacles, user.steps) == ((wall,), 1)


def test_a_door_goes_with_its_wall_when_that_is_aligned_or_mirrored(user):
    wide = replace(DOOR, outline=Rectangle((1.8, 0.1)), position=(5, 0), rotation=0)
    user.open(
        obstacles=(replace(WALL, outline=Line(((0, 0), (10, 0)))),),
        openings=(wide,),
        cameras=cameras_at((-4, 5)),
    )
    user.document.select(["w"])
    user.keys("Ctrl+Shift+H")
    assert user.scene.openings == (wide,)
    user.keys("Ctrl+Shift+V")
    assert user.scene.openings[0].rotation == 180
    user.keys("Ctrl+A")
    user.menu("Align left")
    assert places(user.scene.openings) == [(1, 0)]


def test_a_group_is_arranged_and_copied_as_one(user):
    user.open(cameras=cameras_at((5, 0), (8, 3), (0, 9)))
    user.document.select(["c0", "c1"])
    user.keys("Shift+G", "Shift+G")
    assert user.steps == 1
    user.keys("Ctrl+A")
    user.menu("Align left")
    assert places(user.scene.cameras) == [(0, 0), (3, 3), (0, 9)]
    user.click(0)
    user.menu("Select whole group")
    user.keys("Ctrl+D")
    assert [c.group for c in user.scene.cameras] == ["Group 1"] * 2 + [""] + ["Group 2"] * 2
    user.keys("Ctrl+Shift+G")
    assert [c.group for c in user.scene.cameras[3:]] == ["", ""]


def test_aiming_previews_and_a_click_makes_it_one_step(user):
    user.open(cameras=cameras_at((10, 10), (20, 0)), targets=(BOX,))
    user.document.select(["c0", "c1"])
    user.keys("Shift+A")
    user.move(20 + 10j)
    assert [c.heading for c in user.scene.cameras] == [0, 90]
    QApplication.sendEvent(user.canvas, QEvent(QEvent.Type.Leave))
    assert user.scene is user.document.committed
    user.click(11 + 1j)
    assert ([c.heading for c in user.scene.cameras], user.steps) == ([-90, 180], 1)
    user.keys("Shift+A")
    user.move(3j)
    user.keys("Esc")
    user.move(4j)
    assert [c.heading for c in user.scene.cameras] == [-90, 180]


def test_cameras_like_the_selected_one_are_spaced_along_a_wall(user):
    user.open(obstacles=(WALL,), cameras=(replace(CAMERA, height=5), *cameras_at((0, 9))))
    user.click(0)
    user.keys("Shift+C")
    user.click(10.3 + 2j)
    user.type("Number of cameras", "2*2+2")
    user.keys("Down")
    user.click(5 + 5j)
    assert (len(user.scene.cameras), user.steps) == (7, 0)
    user.keys("Return")
    new = user.document.selected
    assert sorted(places(new)) == [(9.95, y) for y in (-3, 1, 5, 9, 13)]
    assert ({(c.heading, c.height) for c in new}, user.steps) == ({(180, 5)}, 1)


def test_a_ring_round_the_selected_target_is_dragged_to_size(user):
    user.open(targets=(BOX,))
    user.click(10)
    user.keys("Shift+C", "Down", "-")
    user.drag(15, 10 + 6j)
    user.push("Add")
    assert [(c.position, c.heading) for c in user.scene.cameras] == [((10, 6), -90), ((10, -6), 90)]
    user.click(10)
    user.keys("Shift+C", "Esc")
    assert (len(user.scene.cameras), user.steps) == (2, 1)


def test_a_field_takes_a_sum(user):
    user.open(cameras=(CAMERA,))
    user.click(0)
    user.type("Heading", "90+45")
    assert user.scene.cameras[0].heading == 135


@pytest.mark.parametrize(
    ("words", "first"),
    [
        ("A-EOV", "Tables"),
        ("aeov", "Tables"),
        ("group", "Arrange: Group"),
        ("draw a fence", ": Fence"),
        ("fence", ": Fence"),
        ("flip", "Mirror"),
        ("add camera", "Draw: Camera"),
        ("ptz", "Simulate"),
        ("pillars", "Obstacle: Circle"),
        ("json", "File"),
    ],
)
def test_commands_are_found_by_other_words(user, words, first):
    palette = search(user, words)
    found = palette.findChild(QTreeWidget).topLevelItem(0).text(0)
    palette.close()
    assert first in found


def test_all_search_words_belong_to_something(user):
    ids = {choice.id for choice in _choices(user.window.editor)} | set(user.window.commands.actions)
    assert set(SEARCH_WORDS) <= ids


def offered_at(user, point):
    user.click(point, button=RIGHT)
    menu = QApplication.activePopupWidget()
    texts = {action.text() for action in menu.actions()} - {""}
    menu.close()
    user.window.activateWindow()
    user.settle()
    return texts


def test_a_context_menu_suits_its_object(user):
    QApplication.clipboard().clear()
    user.open(
        cameras=(CAMERA,),
        obstacles=(WALL,),
        areas=(replace(FLOOR, position=(25, 5), outline=Rectangle((4, 4))),),
    )
    camera, wall, area = (offered_at(user, point) for point in (0, 10 + 9j, 23 + 5.5j))
    assert camera - wall == {"Aim at…", "Camera models…", "Add a head", "Switch camera on or off"}
    assert area - wall == {"Area's job"}
    assert not wall & {"Paste", "Select all", "Undo"}
    user.keys("Ctrl+C")
    assert offered_at(user, 3 + 15j) == {"Paste", "Select all", "Space cameras along…"}


def test_export_lists_the_scene_file(user, tmp_path):
    user.open(cameras=(CAMERA,))

    def choose():
        if not (dialog := QApplication.activeModalWidget()):
            QTimer.singleShot(5, user.window, choose)
            return
        user.find("Export as", dialog, QComboBox).setCurrentText("Scene file (JSON)")
        user.answering(tmp_path / "copy.json")
        dialog.accept()

    QTimer.singleShot(0, user.window, choose)
    user.menu("Export…")
    user.wait()
    assert (load(tmp_path / "copy.json"), user.document.path) == (user.scene, None)
