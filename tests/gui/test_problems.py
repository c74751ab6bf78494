"""The verdict's colours, the list of problems, and the walk to a guarded area."""

from PySide6.QtCore import Qt

from tests.model.test_problems import SCENE, TOP, with_camera
from tests.model.test_walks import CORRIDOR, SAFE
from viewfield.model import replace


def verdict_of(user):
    return user.window.editor.summary.verdict


def open_problems(user):
    user.open(with_camera(tilt=TOP + 1.1))
    user.wait()
    assert verdict_of(user).title == "Met, with 1 problem"
    user.qtbot.mouseClick(verdict_of(user), Qt.MouseButton.LeftButton)
    user.wait()


def test_the_verdict_is_never_green_before_the_check_is_done(user):
    user.open(SCENE)
    verdict = verdict_of(user)
    user.wait()
    assert verdict.is_green
    user.click(0j)
    user.hold(0j, 0.1j, 0.3j)
    user.settle()
    assert user.result.available and not verdict.is_green
    user.release(0.3j)
    user.wait()
    assert verdict.is_green
    user.keys("Ctrl+Z")
    assert not verdict.is_green or user.window.editor.summary.review.value.result is user.result


def test_a_problem_shows_itself_and_one_click_mends_it(user):
    open_problems(user)
    assert user.document.selection == ("c",)
    assert user.canvas.look.marks.blocks["door"].all()
    assert user.find("What the camera sees of the problem").isVisible()
    user.push("Tilt c up 4°")
    user.wait()
    assert verdict_of(user).is_green and user.canvas.look.marks is None
    assert user.find("What to try").text().startswith("No problems")


def test_a_problem_is_accepted_with_a_reason_and_opened_again(user):
    open_problems(user)
    user.type("Reason for accepting", "<b>Children</b> only")
    user.wait()
    assert [(each.kind, each.reason) for each in user.scene.accepted] == [
        ("cut_off", "<b>Children</b> only")
    ]
    assert verdict_of(user).is_green and verdict_of(user).lines[-1] == "1 problem accepted."
    user.push("Open it again")
    user.wait()
    assert verdict_of(user).title == "Met, with 1 problem"


def test_the_walk_follows_each_edit_but_not_each_frame(user):
    user.open(replace(CORRIDOR, areas=(replace(SAFE, guarded=None),)))
    user.document.select(["safe"])
    user.settle()
    user.choose("Job", "Nobody gets here unseen")
    before = user.result.walks["safe"]
    assert before.watched > 5
    user.click(10 + 0j)
    user.hold(10 + 0j, 10 + 2j, 10 + 5j)
    user.settle()
    assert user.result.walks["safe"] is before and not verdict_of(user).is_green
    user.release(10 + 5j)
    assert user.result.walks["safe"].watched == 0
    assert verdict_of(user).title == "Requirements not met"


def test_the_walk_is_played(user):
    user.open(CORRIDOR)
    user.push("Play the walk")
    user.qtbot.waitUntil(lambda: user.canvas.look.walker is not None)
    first = user.canvas.look.walker[0]
    user.qtbot.waitUntil(lambda: user.canvas.look.walker[0].real > first.real)
    user.push("Play the walk")
    assert user.canvas.look.walker is None
