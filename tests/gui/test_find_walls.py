"""Reviewing the walls found in a picture."""

import pytest
from PIL import Image

from tests.importing.drawn_plans import draw_offices, draw_plan, underlay_of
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
    assert (len(user.scene.obstacles), len(user.scene.openings), user.steps) == (7, 1, 2)
    assert not proposing(user)
    user.keys("Ctrl+Z")
    assert not user.scene.obstacles and not user.scene.openings


def test_a_click_or_a_box_drops_pieces_and_restores_them(review):
    review.click(2 + 5j, 12 + 5j, 2 + 5j)
    for _ in range(3):
        review.drag(6 + 2.5j, 8 + 7.5j)
    review.push("Add walls")
    assert len(review.scene.obstacles) == 5
    assert all(wall.box.width > 1 or wall.box.left < 3 for wall in review.scene.obstacles)
    assert not review.scene.openings


def test_a_click_turns_a_piece_into_a_door_a_window_or_a_wall(review):
    for button, point in (("Make door", 4 + 2j), ("Make window", 12 + 6j), ("Make wall", 7 + 4.5j)):
        review.push(button)
        review.click(point)
    review.keys("Return")
    window, door = sorted(review.scene.openings, key=lambda opening: opening.is_door)
    assert (door.point, window.point) == pytest.approx((4 + 2j, 12 + 6j), abs=0.1)
    assert door.is_door and not window.is_door and len(review.scene.obstacles) == 7


def test_a_gap_that_was_closed_on_a_guess_is_marked_until_it_is_clicked(user):
    picture = draw_plan()
    picture.paste(255, (690, 280, 750, 420))
    user.open(underlays=(underlay_of(picture),))
    user.menu("Find walls in plan")
    user.wait()
    assert "Unsure in 1 place" in user.canvas.tool.hint
    user.push("Make wall")
    user.click(12 + 4.2j)
    assert "Unsure" not in user.canvas.tool.hint


@pytest.mark.parametrize("ticked", [False, True])
def test_walls_are_unchecked_until_the_user_says_otherwise(review, ticked):
    if ticked:
        review.push("I have checked them")
    review.keys("Return")
    assert {wall.unchecked for wall in review.scene.obstacles} == {not ticked}
    if not ticked:
        review.document.select(wall.id for wall in review.scene.obstacles)
        review.push("Found, and not checked")
        assert not any(wall.unchecked for wall in review.scene.obstacles)


def test_a_wrong_scale_is_doubted(user):
    user.open(underlays=(underlay_of(draw_offices(), (34, 27.2)),))
    user.menu("Find walls in plan")
    user.wait()
    assert "Check the scale" in user.notice and proposing(user)


def test_four_corners_straighten_a_plan_in_one_step(user):
    user.open(underlays=(plan := underlay_of(draw_plan()),))
    user.menu("Straighten plan")
    user.click(2 + 2j, 12 + 8j, 12 + 2j, 9 + 4j)
    assert "not the four corners" in user.notice and user.steps == 0
    user.click(2 + 8j)
    user.wait()
    assert user.scene.underlays[0].outline.size == pytest.approx((14, 8.4), rel=0.02)
    assert user.steps == 1 and "Calibrate" in user.canvas.tool.hint
    user.keys("Ctrl+Z")
    assert user.scene.underlays == (plan,)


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
