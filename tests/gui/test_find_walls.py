"""Reviewing the walls found in a picture."""

import pytest
from PIL import Image

from tests.importing.drawn_plans import draw_plan, underlay_of
from viewfield.gui.features.walls.bar import ProposalBar


def proposing(user):
    return any(bar.isVisible() for bar in user.window.findChildren(ProposalBar))


@pytest.fixture
def review(user):
    user.open(underlays=(underlay_of(draw_plan()),))
    user.menu("Find walls in plan")
    user.wait()
    assert proposing(user)
    return user


def test_calibrating_offers_the_walls_and_accepting_is_one_step(user):
    user.open(underlays=(underlay_of(draw_plan(), (28, 20)),))
    user.menu("Calibrate plan")
    user.click(-3 + 5j, 17 + 5j)
    user.type("True length", "10")
    user.wait()
    assert proposing(user) and not user.scene.obstacles
    user.keys("Return")
    assert (len(user.scene.obstacles), len(user.scene.openings), user.steps) == (6, 1, 2)
    assert not proposing(user)
    user.keys("Ctrl+Z")
    assert not user.scene.obstacles and not user.scene.openings


def test_a_click_or_a_box_drops_pieces_and_restores_them(review):
    review.click(2 + 5j, 12 + 5j, 2 + 5j)
    for _ in range(3):
        review.drag(6 + 2.5j, 8 + 7.5j)
    review.push("Add walls")
    centres = {(round(o.box.centre.real), round(o.box.centre.imag)) for o in review.scene.obstacles}
    assert centres == {(2, 5), (7, 2), (7, 8)}
    assert not review.scene.openings


def test_the_slider_changes_what_is_proposed_and_keeps_what_was_dropped(review):
    tool = review.canvas.tool
    review.click(12 + 5j)
    review.keys(*["Left"] * 5)
    review.qtbot.waitUntil(lambda: not tool._task.running)
    assert review.find("Fewer or more walls").value() == -5
    review.keys("Return")
    assert 0 < len(review.scene.obstacles) <= 5
    assert all(wall.box.left < 11 for wall in review.scene.obstacles)


@pytest.mark.parametrize("leave", ["Escape", "W"])
def test_leaving_changes_nothing(review, leave):
    review.keys(leave)
    assert not proposing(review) and review.steps == 0


def test_a_proposal_goes_with_its_plan(review):
    review.document.select(["plan"])
    review.keys("Delete")
    assert not review.scene.underlays and not proposing(review)


def test_a_hopeless_picture_is_explained(user):
    user.open(underlays=(underlay_of(Image.new("L", (140, 100), "white")),))
    user.menu("Find walls in plan")
    user.wait()
    assert "No walls were found in plan: it is blank" in user.notice
    assert not proposing(user)
