import pytest

from tests.gui.scenes import CAMERA
from viewfield.model import (
    Area,
    Circle,
    Line,
    Obstacle,
    Rectangle,
    Require,
    Route,
    Sector,
    Target,
    evaluate,
    replace,
)

FLOOR = Area(id="a", position=(10, 5), outline=Rectangle((12, 8)), require=Require(share=1))
AWAY = replace(CAMERA, heading=180)


@pytest.fixture
def aiming(user):
    user.open(cameras=(AWAY, replace(AWAY, id="d", position=(0, 10))), areas=(FLOOR,))
    user.keys("Ctrl+P")
    return user


def run(user, button="Run"):
    user.push(button)
    user.wait()


def placing(user):
    user.keys("Ctrl+P")
    user.window.drawer.pages["optimise"].setCurrentIndex(1)


def test_apply_is_one_step_and_gives_the_figures_promised(aiming):
    run(aiming)
    promised = aiming.document.visible.total
    assert (aiming.steps, aiming.result.total.coverage) == (0, 0)
    assert aiming.colour_at(8.2 + 5.2j) == aiming.canvas.look.theme.change_ramp[4]
    aiming.push("Apply")
    assert (aiming.steps, aiming.document.stand_in) == (1, None)
    assert evaluate(aiming.scene).total == promised
    aiming.keys("Ctrl+Z")
    assert aiming.result.total.coverage == 0


def test_discard_leaves_no_trace(aiming):
    before = aiming.colour_at(8.2 + 5.2j)
    run(aiming)
    aiming.push("Discard")
    assert (aiming.steps, aiming.document.modified) == (0, False)
    assert aiming.colour_at(8.2 + 5.2j) == before


def test_an_edit_withdraws_the_proposal(aiming):
    run(aiming)
    aiming.drag(0, 1 + 8j)
    assert aiming.document.stand_in is None
    with pytest.raises(LookupError):
        aiming.find("Apply")


def test_only_the_selection_is_turned(aiming):
    aiming.document.select(["d"])
    aiming.push("Only the selected cameras")
    run(aiming)
    aiming.push("Apply")
    assert [camera.heading == 180 for camera in aiming.scene.cameras] == [True, False]


def test_comparing_lists_every_method(aiming):
    run(aiming, "Compare methods")
    keys = [key for key, _ in aiming.find("Before and after").table.rows if key]
    assert keys[-4:] == ["greedy", "pseudo-greedy", "genetic", "best"]


def test_cameras_go_on_the_line_that_is_drawn(user):
    user.open(cameras=(replace(AWAY, fov=Sector(360, 30), enabled=False),), areas=(FLOOR,))
    user.tool("N")
    user.click(2 + 12j, 18 + 12j)
    user.keys("Return")
    placing(user)
    run(user)
    user.push("Apply")
    [added] = user.scene.cameras[1:]
    assert (added.position[1], user.result.available) == (pytest.approx(12, abs=0.06), True)


def test_blocks_out_of_reach_are_marked(user):
    wall = Obstacle(id="w", outline=Line(((12, -20), (12, 30))))
    user.open(obstacles=(wall,), areas=(FLOOR,))
    user.tool("N")
    user.click(2, 2 + 10j)
    user.keys("Return")
    placing(user)
    run(user)
    assert user.colour_at(14.2 + 5.2j) == user.canvas.look.theme.marked
    assert user.colour_at(9.2 + 5.2j) != user.canvas.look.theme.marked


def test_a_proposal_is_shown_at_the_playhead(user):
    walker = Target(id="t", outline=Circle(0.5), route=Route(points=((6, 5), (14, 5)), speed=1))
    user.open(cameras=(AWAY,), areas=(FLOOR,), targets=(walker,))
    user.keys("Ctrl+P")
    run(user)
    user.window.editor.playback.seek(4)
    user.choose("Show on the plan", "Proposal")
    assert user.document.stand_in.result.scene.targets[0].position == (10, 5)


def test_running_leaves_the_shortcuts_working(aiming):
    aiming.canvas.setFocus()
    aiming.type("Seed", "3")
    run(aiming)
    aiming.keys("3")
    assert aiming.canvas.look.floor == "blind"


def test_a_proposal_that_breaks_a_requirement_names_it(user):
    door = Area(id="door", position=(-3, 0), outline=Circle(0.5), require=Require())
    user.open(cameras=(replace(AWAY, position=(0, 0)),), areas=(replace(FLOOR, require=None), door))
    user.keys("Ctrl+P")
    run(user, "Compare methods")
    tab = user.window.drawer.pages["optimise"].currentWidget()
    assert "breaks" not in tab.status.text() and tab.proposal.result.available
    tab.table.chosen.emit("greedy")
    assert "breaks a requirement that was met: door" in tab.status.text()
