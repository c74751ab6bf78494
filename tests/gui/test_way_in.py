"""File > New, the samples, and the line that points to the next step."""

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from tests.gui.scenes import CAMERA
from tests.gui.test_report_details import when_open
from viewfield.gui.features.exporting.details import DetailsDialog
from viewfield.model import Area, Line, Obstacle, Rectangle, Require, load_sample, replace
from viewfield.model.scene.settings import QUALITY_SCALES

IEC = QUALITY_SCALES["IEC 62676-4:2014"]
WALL = Obstacle(id="wall", outline=Line(((0, 0), (9, 0))))
FLOOR = Area(id="floor", outline=Rectangle((4, 4)))


@pytest.fixture
def plan(tmp_path):
    image = QImage(200, 100, QImage.Format_RGB32)
    image.fill("white")
    image.save(str(tmp_path / "office.png"))
    return tmp_path / "office.png"


def drop(user, path):
    user.window.editor.files_dropped.emit([path])
    user.wait()


def new_dialog(user):
    user.keys("Ctrl+N")
    return QApplication.activeModalWidget()


def reactivate(user):
    user.window.activateWindow()
    user.qtbot.waitUntil(user.window.isActiveWindow)


def place_camera(user):
    user.tool("C")
    user.drag(0, 5)
    return type(user.scene.cameras[0].fov).__name__


def test_a_real_site_has_pixel_density_and_tilted_cameras(user):
    user.push("A real site", new_dialog(user))
    reactivate(user)
    assert (user.scene.settings.quality, place_camera(user)) == (IEC, "Frustum")


def test_a_papers_set_up_has_its_terms_and_no_guide(user):
    user.find("A paper's set-up", new_dialog(user)).menu().actions()[1].trigger()
    reactivate(user)
    assert user.scene.settings.quality.by == "distance" and not user.scene.settings.targets_occlude
    assert place_camera(user) == "Triangle"
    with pytest.raises(LookupError):
        user.find("Walls step")


def test_a_plan_replaces_an_untouched_sample_but_joins_an_edited_one(user, plan):
    files = user.window.editor.files
    files.open_sample_now("road")
    drop(user, plan)
    assert (user.scene.name, user.scene.settings.quality, user.scene.cameras) == ("office", IEC, ())
    files.open_sample_now("road")
    user.document.put("Add", [WALL])
    drop(user, plan)
    assert user.scene.underlays and user.scene.cameras == load_sample("road").cameras


def test_choosing_feet_first_does_not_keep_the_sample(user, plan):
    user.window.editor.files.open_sample_now("road")
    user.menu("Feet and inches")
    drop(user, plan)
    assert (user.scene.cameras, user.scene.units.lengths) == ((), "ft")


def test_samples_have_thumbnails_and_open_with_something_to_see(user):
    dialog = new_dialog(user)
    user.wait()
    picture = user.find("Car at a gate", dialog).icon().pixmap(176, 110).toImage()
    assert len({picture.pixel(x, 55) for x in range(176)}) > 5
    user.push("Square with pan-tilt cameras", dialog)
    user.wait()
    assert user.document.time > 0 and user.document.stand_in.crowd.detected


def new_site(user):
    user.push("A real site", new_dialog(user))
    reactivate(user)


def test_the_guide_follows_the_design_and_ends_with_the_report(user, plan, tmp_path):
    new_site(user)
    user.find("Import a plan…")
    drop(user, plan)
    user.find("Set the scale")
    centre = user.scene.underlays[0].point
    user.drag(centre, centre + 2)
    user.type("True length", "9' 6\"")
    assert user.find("Scale step").text() == "✓ Scale"
    for item, step in ((WALL, "Walls"), (FLOOR, "Areas"), (CAMERA, "Cameras")):
        assert user.find(f"{step} step").property("next")
        user.document.put("Add", [item])
    when_open(user, DetailsDialog, lambda dialog: user.push("OK", dialog))
    user.answering(tmp_path / "report.pdf")
    user.push("Export report…")
    user.wait()
    assert (tmp_path / "report.pdf").exists()
    with pytest.raises(LookupError):
        user.find("Report step")


def test_the_guide_leads_to_what_is_unmet_before_it_offers_the_report(user):
    new_site(user)
    till = replace(FLOOR, name="Till", require=Require(share=0.9))
    user.document.put("Add", [till, CAMERA])
    assert user.find("Cameras step").property("next")
    assert user.find("Show what is unmet").parent().advice.text().startswith("Not met yet: “Till")
    user.push("Show what is unmet")
    assert (user.document.selection, user.window.drawer.showing) == ((till.id,), "tables")
    user.document.put("Ask for less", [replace(till, require=Require(share=0.01))])
    assert user.find("Cameras step").text() == "✓ Cameras"
    assert user.find("Report step").property("next") and user.find("Export report…")


def test_the_guide_offers_no_report_of_a_design_that_fails_at_night(user):
    new_site(user)
    till = replace(FLOOR, require=Require(share=0.01))
    user.document.put("Add", [till, replace(CAMERA, night_range=0)])
    user.wait()
    assert user.find("Show what is unmet").parent().advice.text().startswith("Not met at night")


def test_a_dismissed_guide_stays_away_until_it_is_asked_for(user):
    new_site(user)
    user.push("Hide the next steps")
    new_site(user)
    with pytest.raises(LookupError):
        user.find("Walls step")
    user.menu("Next steps")
    user.push("Cameras step")
    assert user.window.toolbox.family.id == "camera"


def test_new_scenes_follow_the_locale_until_lengths_are_chosen(user):
    files, usual = user.window.editor.files, QLocale()
    try:
        for name, lengths in (("en_GB", "m"), ("en_US", "ft")):
            QLocale.setDefault(QLocale(name))
            files.new()
            assert user.scene.units.lengths == lengths
        user.choose("Lengths", "Metres")
        assert files.new_units.lengths == "m"
        user.menu("Feet and inches")
        files.open_sample_now("road")
        assert files.new_units.lengths == "ft"
    finally:
        QLocale.setDefault(usual)


def test_a_sample_that_was_only_shown_in_feet_is_left_without_a_question(user, monkeypatch):
    asked = []
    monkeypatch.setattr("viewfield.gui.workspace.files.ask", lambda *words: asked.append(words))
    user.window.editor.files.open_sample_now("road")
    user.menu("Feet and inches")
    user.menu("New blank scene")
    assert (asked, user.scene.cameras, user.scene.units.lengths) == ([], (), "ft")
