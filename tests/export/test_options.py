"""The proposal's page of options, and the pictures on its summary."""

import pytest

from tests.export.test_client_report import CAMERA, HALL, SITE, first, only
from tests.export.test_report import pages_of, pdf_of
from viewfield.model import Alternative, Rectangle, replace
from viewfield.model.reporting.parts import Card, CloseUps, TextTable
from viewfield.model.reporting.report import build_report
from viewfield.model.scene import Require

pytestmark = pytest.mark.usefixtures("qapp")
DOOR = replace(
    HALL, id="door", name="Door", outline=Rectangle((1, 1)), require=Require(min_density=200)
)


def layout(name, width, price):
    camera = replace(CAMERA, model=f"{name} cam", resolution=(width, width // 2), price=price)
    return Alternative(name=name, cameras=(camera,))


OFFER = replace(
    SITE,
    areas=(HALL, DOOR),
    cameras=layout("Better", 4000, 200).cameras,
    layout="Better",
    alternatives=(Alternative(name="Better"), layout("Cheap", 1000, 50), layout("Best", 8000, 400)),
)


def test_three_options_share_the_page_after_the_summary(tmp_path):
    page = " ".join(pages_of(pdf_of(OFFER, tmp_path))[2].split())
    assert page.startswith("Your options")
    assert all(f"1 × {name} cam" in page for name in ("Better", "Cheap", "Best"))


def test_each_option_says_what_it_does_and_shows_the_same_face():
    parts = first(Card, build_report(OFFER).sections[0].parts).parts
    rows = {row[0].split("\n")[-1]: row[1:] for row in first(TextTable, parts).rows}
    assert [cell[:2] for cell in rows["(Door)"]] == ["Ye", "No", "Ye"]
    # The camera, a disk and the fitting, with the margin and the tax.
    assert rows["Price"][1].startswith("225.00")
    better, cheap, best = (each.shot.density for each in first(CloseUps, parts).pictures)
    assert (better, best) == pytest.approx((4 * cheap, 8 * cheap))


def test_without_the_quote_the_options_have_no_price():
    card = first(Card, build_report(OFFER, contents=only("alternatives")).sections[0].parts)
    assert "Price" not in [row[0] for row in first(TextTable, card.parts).rows]


def test_a_fourth_option_is_set_beside_the_one_in_use():
    scene = replace(OFFER, alternatives=(*OFFER.alternatives, layout("Odd", 2000, 1)))
    *_, last = build_report(scene, contents=only("alternatives")).sections[0].parts
    assert first(TextTable, last.parts).titles == ["", "Better", "Odd"]


def test_the_summary_shows_only_the_faces_that_were_asked_for():
    row = first(CloseUps, build_report(OFFER, contents=only()).front)
    assert [each.title for each in row.pictures] == ["Door"]
