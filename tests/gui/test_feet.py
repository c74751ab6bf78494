"""A scene in feet is read and typed in feet, and held in metres."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QTableView

from viewfield.model import Circle, Obstacle, Polygon, replace
from viewfield.model.units import Units

FOOT = 0.3048
FEET = Units(lengths="ft")


def test_number_fields_show_and_read_feet(user):
    user.open(obstacles=(Obstacle(id="post", outline=Circle(10 * FOOT)),), units=FEET)
    user.document.select(["post"])
    assert user.find("Radius", kind=QLineEdit).text() == "10"
    for typed, metres in (("5", 5 * FOOT), ("2 m", 2), ("6' 6\"", 6.5 * FOOT)):
        user.type("Radius", typed)
        assert user.scene.obstacles[0].outline.radius == pytest.approx(metres)
    user.keys("Up")
    assert user.scene.obstacles[0].outline.radius == pytest.approx(7.5 * FOOT)


def test_the_inspector_follows_a_change_of_units(user):
    triangle = Polygon(((0, 0), (10 * FOOT, 0), (0, 3)))
    user.open(obstacles=(Obstacle(id="shed", outline=triangle),))
    user.document.select(["shed"])
    user.document.edit("Use feet", replace(user.scene, units=FEET))
    points = user.find("Vertices", kind=QTableView).model()
    assert points.headerData(0, Qt.Horizontal) == "x (ft)"
    assert points.index(1, 0).data() == "10"
    points.setData(points.index(1, 0), "20")
    assert user.scene.obstacles[0].box.width == pytest.approx(20 * FOOT)


def test_the_grid_and_the_tape_measure_are_in_feet(user):
    user.open(units=FEET)
    user.canvas.snaps.grid = True
    assert user.canvas.grid_step == pytest.approx(5 * FOOT)
    user.tool("M")
    user.drag(0.1, 6)
    assert "20.00 ft" in user.canvas.tool.hint


def test_a_sweep_is_set_up_and_plotted_in_feet(user):
    user.open(units=FEET)
    user.keys("Ctrl+U")
    tab = user.window.drawer.pages["studies"].widget(0)
    user.choose("Vary", "Range")
    user.type("Values", "10, 20")
    user.type("Runs", "1")
    assert tab.form.value.values == pytest.approx((10 * FOOT, 20 * FOOT))
    user.push("Run")
    user.wait()
    assert tab.result.units == FEET


def test_the_status_bar_shows_feet(user):
    user.open(units=FEET)
    user.move(5 + 10j)
    assert user.window.coordinates.text() == "16.40, 32.81 ft"
