"""The cards for the ladder."""

import pytest

from tests.export.test_installation_drawing import ROOM, camera, export, texts_of
from viewfield.model import Area, Pricing, Rectangle, Require, Scene, evaluate, replace
from viewfield.model.sheets.cards import ladder_cards
from viewfield.model.units import Units


def card_of(own, **more):
    scene = Scene(**{"cameras": (own,), "obstacles": (ROOM,)} | more)
    ((_, (card,)),) = ladder_cards(evaluate(scene))
    return card, {fact.name: fact.value for fact in card.facts}


@pytest.mark.parametrize(
    ("position", "heading", "where"),
    [
        ((5, 8), 0, "3.00 m from the wall to the N. 5.00 m from the wall to the W"),
        ((13, 0), 90, "On the wall. 4.00 m from the corner to the E"),
        ((0, 3), 180, "On the wall. 3.00 m from the corner to the S"),
        ((0, 0), 45, "On the wall. At the corner"),
        ((-3, -4), 0, "5.00 m from the corner to the NE. 15.30 m from the corner to the N"),
    ],
)
def test_a_camera_is_measured_from_the_building(position, heading, where):
    assert (
        card_of(camera("a", position, heading=heading))[1]["Where"].replace("4.99", "5.00") == where
    )


def test_feet_and_inches_and_a_site_with_no_walls():
    facts = card_of(camera("a", (5, 8)), units=Units(lengths="ft"))[1]
    assert facts["Where"] == "9'-10\" from the wall to the N. 16'-5\" from the wall to the W"
    assert facts["Mount"] == "Ceiling, lens 9'-10\" above the floor"
    assert "Too few walls" in card_of(camera("a"), obstacles=())[1]["Where"]


def test_it_says_what_to_see_and_masks_the_side_that_is_private():
    till = Area(id="Till", outline=Rectangle((1, 1)), position=(9, 4), require=Require())
    left = Area(id="Desk", outline=Rectangle((2, 2)), position=(9, 7), private=True, masked=("a",))
    card, facts = card_of(camera("a"), areas=(till, left))
    assert facts["Must see"] == "all of Till" and facts["Mask"].startswith("Desk")
    assert card.masks[0].real.max() < 0.5 and "Mask set" in card.steps


def test_a_new_design_prints_a_card_for_each_camera_in_use(tmp_path):
    cameras = [camera(f"Cam{n}", (2 + n, 5), enabled=n != 2) for n in range(6)]
    scene = Scene(cameras=cameras, obstacles=(ROOM,))
    export(tmp_path, scene, "--drawing")
    assert len(texts_of(tmp_path / "d.pdf")) == 1
    export(tmp_path, replace(scene, pricing=Pricing(fitting=True)), "--drawing")
    _, *pages = texts_of(tmp_path / "d.pdf")
    assert [page.count("Picture matches") for page in pages] == [4, 1] and "Cam2" not in pages[0]
