"""Switches and cables in the editor."""

import numpy as np
import pytest

from tests.gui.scenes import CAMERA
from tests.gui.test_painting import pixels
from viewfield.gui.canvas.layers import cables
from viewfield.model import Line, Obstacle, Pricing, replace
from viewfield.model.scene import Storey, Switch

RACK = Switch(id="s", name="Rack", position=(20, 15))
CABLED = replace(CAMERA, switch="s")
DRAWN = replace(CABLED, cable=((0, 10), (20, 10)))


@pytest.fixture
def tags(monkeypatch):
    """The text of the tags that have been painted."""
    painted, paint = [], cables.paint_tag

    def record(frame, rect, text, *colours):
        painted.append(text)
        paint(frame, rect, text, *colours)

    monkeypatch.setattr(cables, "paint_tag", record)
    return painted


def test_nothing_shows_until_there_is_a_switch_and_one_command_connects(user):
    user.open(cameras=(CAMERA, replace(CAMERA, id="d", name="Gate", position=(-5, 5))))
    user.click(0)
    with pytest.raises(LookupError):
        user.find("Bitrate")
    user.tool("Shift+S")
    assert "no switch" in user.notice and not user.steps and not user.canvas.look.cables
    user.tool("S")
    user.click(20 + 5j)
    assert user.canvas.look.cables
    user.type("Ports", "1")
    user.push("Connect cameras")
    assert [camera.switch for camera in user.scene.cameras] == ["switch1", None]
    assert user.notice.startswith("Connected 1 camera. No port is free for Gate")
    user.open(user.scene)
    assert not user.canvas.look.cables


def test_a_camera_has_its_switch_power_and_bitrate(user):
    user.open(cameras=(DRAWN,), switches=(RACK, Switch(id="t", position=(5, 5), poe_watts=20)))
    user.click(0)
    assert user.find("Cable run").text() == "36 m"
    assert user.find("Bitrate estimate").text() == "Estimated at 2,048 kbit/s."
    user.type("Bitrate", "3 Mbps")
    user.choose("Switch", "t")
    assert not user.canvas.look.cables
    user.choose("PoE class", "PoE+")
    assert user.scene.cameras == (replace(CAMERA, switch="t", watts=25.5, bitrate=3000),)
    # The overload brings the layer on.
    assert user.canvas.look.cables


def test_handles_redraw_a_run_for_every_head(user):
    heads = tuple(replace(CABLED, id=f"h{n}", device="Pole", heading=90 + 90 * n) for n in range(2))
    user.open(cameras=heads, switches=(RACK,))
    user.click(0)
    assert not any(handle.role == "vertex" for handle in user.canvas.tool.handles())
    user.menu("Cables")
    user.drag(20, 15 - 2j)
    user.drag(user.handle("insert", 1), 25 + 5j)
    assert [head.cable for head in user.scene.cameras] == [((15, -2), (25, 5))] * 2
    user.double_click(15 - 2j)
    assert [head.cable for head in user.scene.cameras] == [((25, 5),)] * 2


def test_runs_follow_the_walls_until_one_is_dragged(user):
    walls = Obstacle(id="w", outline=Line(((0, -1), (21, -1), (21, 16), (0, 16), (0, -1))))
    switches = RACK, Switch(id="t", position=(20, 0), ports=1, poe_watts=0)
    user.open(
        cameras=(CAMERA,), switches=switches, obstacles=(walls,), pricing=Pricing(fitting=True)
    )
    user.tool("Shift+S")
    (camera,) = user.scene.cameras
    assert camera.routed and user.steps == 1 and user.scene.switches[1].uplink
    user.click(20)
    user.push("The recorder is here")
    assert all(switch.recorder for switch in user.scene.switches)
    user.click(0)
    user.drag(user.handle("insert", 0), 8 + 8j)
    dragged = user.scene.cameras
    user.tool("Shift+S")
    assert (8, 8) in dragged[0].cable and user.scene.cameras == dragged


def test_a_run_is_drawn_point_by_point(user):
    user.open(cameras=(CAMERA,), switches=(RACK,))
    user.tool("S", "Cable")
    user.click(0, 10j, 20 + 10j, 20.1 + 15j)
    assert (user.scene.cameras, user.steps) == ((DRAWN,), 1)
    user.push("Draw its cable by hand")
    user.click(5 + 5j)
    user.keys("Return")
    assert user.scene.cameras[0].cable == ((5, 5),)
    user.push("Forget the drawn run")
    assert user.scene.cameras == (CABLED,)


def test_a_drawn_run_stays_for_one_end_and_moves_with_both(user):
    user.open(cameras=(DRAWN,), switches=(RACK,))
    user.drag(0, 2)
    assert user.scene.cameras[0].cable == DRAWN.cable
    user.keys("Ctrl+A")
    user.drag(2, 3, 2 + 3j)
    assert user.scene.cameras[0].cable == ((0, 13), (20, 13))


def test_faults_show_during_the_drag_and_leave_no_trace(user, tags):
    user.open(cameras=(replace(CABLED, height=52),), switches=(replace(RACK, poe_watts=10),))
    user.click(20 + 15j)
    assert set(tags) == {"Rack: 1 of 8 ports, needs 15.4 W but has 10"}
    user.hold(20 + 15j, 22 + 15j, 27 + 15j)
    kept = pixels(user)
    assert tags[-1] == "92 m, over 90 m" and not user.steps
    user.canvas.backdrop.forget()
    assert np.abs(kept - pixels(user)).max() <= 24
    user.release(27 + 15j)


def test_a_run_to_another_storey_shows_where_it_leaves(user, tags):
    storeys = Storey(id="low", name="Cellar"), Storey(id="high", elevation=70)
    user.open(storeys=storeys, cameras=(replace(CABLED, storey="high"),), switches=(RACK,))
    user.menu("Cables")
    assert tags[-1].endswith("1 run too long on other storeys")
    user.document.go_to("high")
    user.settle()
    assert tags[-2:] == ["Down to Rack, Cellar", "106 m, over 90 m"]
