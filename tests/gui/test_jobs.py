"""Choosing jobs, turning the arrow and masking cameras."""

from tests.model.test_privacy import LAWN_IN_VIEW
from viewfield.gui.theme import LIGHT
from viewfield.model import Area, Camera, Rectangle, Require, Sector, replace
from viewfield.model.editing import figures
from viewfield.model.sight.angles import facing_of

AREA = Area(id="a", name="Door", position=(10, 10), outline=Rectangle((6, 6)))
CAMERA = Camera(id="c", name="Hall", position=(20, 10), heading=180, fov=Sector(50, 20))


def open_selected(user, area=AREA):
    user.open(areas=(area,), cameras=(CAMERA,))
    user.document.select(["a"])
    user.settle()


def test_a_job_is_one_undo_step_and_its_arrow_turns(user):
    open_selected(user)
    before = user.scene
    user.choose("Job", "Recognise faces")
    assert "pixel density" in user.notice
    assert "seen from the side" in user.find("Outcome").text()
    user.drag(user.handle("facing"), 12 + 11j, 15 + 10j)
    assert user.result.available
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert user.scene == before


def test_only_the_floor_that_falls_short_is_hatched(user):
    open_selected(user)
    user.canvas.set_look(labels=False)
    user.choose("Job", "Recognise faces")

    def colours():
        user.document.select([])
        user.settle()
        return {user.colour_at(8 + step / 20 + 8j) for step in range(20)}

    assert len(colours()) > 1
    user.document.select(["a"])
    user.type("Facing", "0")
    assert len(colours()) == 1


def test_facing_is_shown_and_typed_like_a_heading_however_the_area_is_turned(user):
    open_selected(user, replace(AREA, rotation=180, require=Require(facing=90)))
    assert user.find("Facing").text() == "270"
    user.type("Facing", "0")
    assert abs(facing_of(user.scene.areas[0]) - 1) < 1e-9
    user.type("Facing", "")
    assert user.scene.areas[0].require.facing is None


def test_one_click_masks_the_cameras_that_see_a_private_area(user):
    open_selected(user)
    user.choose("Job", "Keep private")
    assert user.colour_at(9 + 9j) == LIGHT.privacy_ramp[2]
    user.push("Mask every camera that sees it")
    assert user.result.available
    assert user.colour_at(9 + 9j) == LIGHT.privacy_ramp[1]


def test_a_camera_says_that_it_needs_a_mask(user):
    open_selected(user, replace(AREA, private=True))
    user.click(20 + 10j)
    assert user.find("Privacy").text() == "Needs a privacy mask over Door"


def test_a_fragment_takes_a_job(user):
    user.open(targets=(figures.car(),))
    user.document.select(["car1"])
    user.choose("Read as", "Number plate (US)")
    assert [part.min_density for part in user.scene.targets[0].fragments] == [427, 250]


def test_the_verdict_warns_of_a_lawn_in_view_until_it_is_masked(user):
    user.open(LAWN_IN_VIEW)
    user.wait()
    verdict = user.window.editor.summary.verdict
    assert verdict.title == "Met, with 1 problem"
    user.document.select(["garden"])
    user.push("Mask every camera that sees it")
    user.wait()
    assert verdict.title == "Requirements met"
