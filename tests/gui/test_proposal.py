"""Renumbering, swapping models, and the names on a first proposal."""

from pypdfium2 import PdfDocument
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.export.test_client_report import SITE
from tests.export.test_report import pages_of
from tests.gui.scenes import CAMERA
from tests.gui.test_report_details import type_in, when_open
from viewfield.gui.features.camera_models.dialog import ModelsDialog
from viewfield.gui.features.camera_models.renumber import RenumberDialog
from viewfield.gui.features.exporting.details import DetailsDialog
from viewfield.model import Project, Sector, replace


def test_renumbering_explains_a_bad_prefix_and_is_one_step(user):
    def answer(dialog):
        user.type("Prefix", "1.", dialog)
        assert user.find("About the numbers", dialog).text().startswith("A prefix is")
        user.type("Prefix", "C", dialog)

    user.open(cameras=(replace(CAMERA, name="Camera 9"),))
    when_open(user, RenumberDialog, answer)
    user.menu("Renumber cameras…")
    assert (user.scene.cameras[0].name, user.steps) == ("C1", 1)


def test_cameras_that_get_a_varifocal_keep_their_own_angles(user):
    def choose(dialog):
        QTest.keyClicks(user.find("Search", dialog), "Generic bullet")
        assert user.find("Zoom angle", dialog).text() == "45°"
        user.push("Use this model", dialog)

    user.open(cameras=tuple(replace(CAMERA, id=f"c{a}", fov=Sector(a, 9)) for a in (45, 70)))
    user.keys("Ctrl+A")
    when_open(user, ModelsDialog, choose)
    user.menu("Camera models…")
    assert [camera.fov.angle for camera in user.scene.cameras] == [45, 70]


def test_only_the_first_proposal_asks_for_names(user, tmp_path):
    def answer(dialog):
        type_in(user, dialog, Client="The school")
        user.answering(tmp_path / "a.pdf")
        QTest.keyClick(dialog, Qt.Key.Key_Return)

    user.open(replace(SITE, project=Project()))
    when_open(user, DetailsDialog, lambda dialog: user.push("Cancel", dialog))
    user.menu("Export report as PDF…")
    when_open(user, DetailsDialog, answer)
    user.menu("Export report as PDF…")
    user.wait()
    with PdfDocument(tmp_path / "a.pdf") as report:
        assert "The school" in pages_of(report)[0]
    user.answering(tmp_path / "b.pdf")
    user.menu("Export report as PDF…")
    user.wait()
    assert (tmp_path / "b.pdf").exists()
