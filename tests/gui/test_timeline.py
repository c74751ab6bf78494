import pytest
from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from tests.gui.scenes import BOX, CAMERA
from tests.gui.user import LEFT
from viewfield.model import Requirements, Route, evaluate, replace

DRIVING = replace(BOX, route=Route(points=((10, 20), (10, 0), (30, 0)), speed=4))


@pytest.fixture
def driving(user):
    user.open(cameras=(CAMERA,), targets=(DRIVING,), requirements=Requirements(min_etv=0.2))
    return user


def test_a_route_is_drawn_from_its_target_in_one_step(user):
    user.open(targets=(BOX,))
    assert not user.window.editor.transport.isVisible()
    user.tool("R")
    user.click(10, 20, 20 + 10j)
    user.keys("Return")
    assert user.scene.targets[0].route.points == ((10, 0), (20, 0), (20, 10))
    assert (user.steps, user.window.editor.transport.isVisible()) == (1, True)
    user.type("Speed", "36 km/h")
    assert user.window.editor.playback.duration == pytest.approx(2)
    user.type("Speed", "0")
    assert user.steps == 2


def test_route_points_are_dragged_inserted_and_deleted(driving):
    driving.click(20)
    driving.drag(30, 30 + 5j)
    driving.drag(10 + 10j, 5 + 10j)
    driving.double_click(10)
    assert driving.scene.targets[0].route.points == ((10, 20), (5, 10), (30, 5))


def test_a_camera_is_dragged_while_it_plays(driving):
    driving.keys("K")
    driving.hold(0, 2j)
    began = driving.document.time
    driving.qtbot.waitUntil(lambda: driving.document.time > began + 0.1)
    driving.release(2j)
    driving.keys("K")
    assert (driving.scene.cameras[0].position, driving.scene.targets[0]) == ((0, 2), DRIVING)
    assert driving.result.to_dict() == evaluate(driving.scene, time=driving.document.time).to_dict()


def test_without_loop_it_stops_at_the_end(driving):
    driving.push("Loop")
    driving.choose("Playing speed", "30")
    driving.push("Play or pause (K)")
    driving.qtbot.waitUntil(lambda: not driving.window.editor.playback.playing)
    assert driving.result.scene.targets[0].position == (30, 0)


def test_a_click_on_the_plot_goes_there_and_the_plot_follows_edits(driving):
    driving.keys("Ctrl+L")
    driving.wait()
    plot = driving.find("Availability")
    spot = plot.view.mapFromScene(plot.view.getViewBox().mapViewToScene(QPointF(5, 0.5)))
    QTest.mouseClick(plot.view.viewport(), LEFT, pos=spot)
    assert driving.document.time == pytest.approx(5, abs=0.05)
    assert max(plot.chart.series[0].y) > 0.2
    driving.document.select(["c"])
    driving.keys("E")
    driving.wait()
    assert max(plot.chart.series[0].y) == 0
    assert plot.chart.shaded == [(0, 10)]


def test_the_route_is_coloured_by_what_is_seen(driving):
    driving.wait()
    theme = driving.canvas.look.theme
    assert driving.colour_at(10 + 14j) == theme.unseen
    assert driving.colour_at(15) == theme.route_ramp[0]


def test_the_inspector_follows_a_route_that_comes_and_goes_while_drawn(user):
    user.open(targets=(BOX,))
    user.tool("R")
    user.click(10)
    user.move(20)
    user.document.select([BOX.id])
    assert user.find("Speed")
    user.move(10)
    assert user.find("Position x")
