import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from tests.gui.scenes import BOX, CAMERA, FLOOR, WALL
from viewfield.gui.panels.tables import TableView
from viewfield.model import Require, Triangle, replace
from viewfield.model.tables import Column, Table


def faults(user):
    return [w.text() for w in user.window.inspector.findChildren(QLabel, "fault") if w.isVisible()]


def test_decimal_comma_units_and_alpha(user):
    user.open(cameras=(CAMERA,))
    user.click(0)
    user.type("Range", "12,5")
    user.type("Position x", "150 cm")
    user.type("Heading α", "10°")
    user.choose("Shape", "Triangle")
    assert user.scene.cameras == (
        replace(CAMERA, position=(1.5, 0), heading=40, fov=Triangle(60, 12.5)),
    )
    assert user.find("Heading").text() == "40"
    user.keys(*["Ctrl+Z"] * 4)
    assert user.find("Range").text() == "20"


@pytest.mark.parametrize(
    ("id_", "field", "text", "cause"),
    [
        ("c", "Range", "far", "is not a number"),
        ("c", "Angle", "400", "at most 360"),
        ("c", "Id", "t", "same id"),
        ("t", "Segments", "200000", "limit is 100,000"),
        ("t", "Segments", "2.5", "not a whole number"),
        ("a", "Block size w", "0.00001", "limit is 25,000,000"),
    ],
)
def test_a_bad_value_is_explained_in_place(user, id_, field, text, cause):
    user.open(cameras=(CAMERA,), targets=(BOX,), areas=(FLOOR,))
    user.document.select([id_])
    user.type(field, text)
    assert user.steps == 0
    assert cause in faults(user)[0]


def test_requirements_give_a_verdict_that_says_what_falls_short(user):
    user.open(cameras=(CAMERA,), targets=(BOX,))
    user.type("Mean target ≥", "40")
    assert user.find("Verdict").lines == [
        "Targets exactly seen (ETV): 25.0%, 15.0 points short of 40.0%"
    ]
    user.type("Mean target ≥", "")
    assert user.result.available is None


def test_levels_can_change_under_an_area_requirement(user):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    user.click(20 + 12j)
    user.push("This area must be seen")
    user.choose("At level", "medium")
    user.type("By cameras", "2")
    user.document.select([])
    user.type("Level 2 name", "fair")
    user.push("Add a level")
    assert user.scene.areas[0].require == Require(level="fair", cameras=2, share=0.95)
    assert len(user.result.areas["a"].level_blocks) == 4
    user.push("Remove level 2")
    assert user.scene.areas[0].require.level == "low"


def test_typed_text_goes_to_the_object_it_was_typed_for(user):
    user.open(cameras=(CAMERA, replace(CAMERA, id="d", position=(0, 9))))
    user.click(0)
    editor = user.find("Name")
    editor.setFocus()
    QTest.keyClicks(editor, "Welcome")
    user.click(9j)
    assert [camera.name for camera in user.scene.cameras] == ["Welcome", ""]


def test_vertices_can_be_typed(user):
    user.open(obstacles=(WALL,))
    user.click(10)
    table = user.find("Vertices")
    table.setFocus()
    table.setCurrentIndex(table.model().index(1, 0))
    QTest.keyClick(table, Qt.Key_1)
    QTest.keyClicks(user.window.focusWidget(), "2,5")
    QTest.keyClick(user.window.focusWidget(), Qt.Key_Return)
    user.settle()
    assert user.scene.obstacles[0].outline.points == ((10, -5), (12.5, 15))


def test_tables_follow_a_drag_and_select_on_click(user):
    user.open(cameras=(CAMERA,), targets=(BOX,))
    user.keys("Ctrl+T")
    user.window.drawer.pages["tables"].setCurrentIndex(1)
    table = user.find("targets")
    assert table.model().index(0, 1).data() == "25.0%"
    user.hold(0, 20)
    assert table.model().index(0, 1).data() == "0.0%"
    user.release(20)
    table.setFocus()
    QTest.mouseClick(
        table.viewport(), Qt.LeftButton, pos=table.visualRect(table.model().index(0, 0)).center()
    )
    assert user.document.selection == ("t",)


def test_a_room_is_sized_by_number(user):
    user.tool("W", "Room")
    user.drag(0, 10 + 6j)
    user.type("Size w", "12,5")
    assert user.scene.obstacles[0].shape.box == pytest.approx((-1.25, 0, 11.25, 6))


def test_a_column_of_mixed_cells_can_be_sorted(user):
    view = TableView("Mixed")
    cells = ["+1", None, 2.5, "", 0]
    view.show_table(Table("", (Column("Any", str),), [("", (cell,)) for cell in cells]))
    view.horizontalHeader().setSortIndicator(0, Qt.AscendingOrder)
    assert [row[0] for _, row in view.table.rows] == [None, 0, 2.5, "", "+1"]


def test_the_inspector_follows_a_rectangle_that_gains_a_hole(user):
    user.open(areas=(FLOOR,))
    user.document.select([FLOOR.id])
    user.tool("A", "Hole")
    user.click(5, 10)
    user.move(10 + 5j)
    assert user.find("Hole 1")
