from PIL import Image
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from tests.gui.scenes import CAMERA
from viewfield.gui.features.exporting.details import DetailsDialog
from viewfield.gui.features.exporting.dialog import ExportDialog


def when_open(user, kind, act):
    """Call `act` with the next modal dialog of this kind. A failure closes the dialog."""

    def poll():
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, kind):
            QTimer.singleShot(5, user.window, poll)
            return
        try:
            act(dialog)
        except Exception:
            dialog.reject()
            raise

    QTimer.singleShot(0, user.window, poll)


def export_with_details(user, act, path):
    """Open the details from the export dialog and call `act`, then export a web page."""

    def in_export(dialog):
        user.choose("Export as", "Report (HTML)", dialog)
        when_open(user, DetailsDialog, in_details)
        user.push("Cover and sections…", dialog)
        user.push("Export…", dialog)
        user.answering(path)

    def in_details(dialog):
        act(dialog)
        user.push("OK", dialog)

    when_open(user, ExportDialog, in_export)
    user.window.activateWindow()
    user.settle()
    user.keys("Ctrl+E")
    user.wait()


def type_in(user, dialog, **texts):
    for name, text in texts.items():
        user.qtbot.keyClicks(user.find(name, dialog), text)


def choose_logo(user, dialog, path):
    user.answering(path)
    user.push("Choose…", dialog)


def test_the_installer_and_the_sections_are_kept_for_the_next_scene(user, tmp_path):
    Image.new("RGB", (30, 10), "teal").save(tmp_path / "logo.png")
    (tmp_path / "bad.png").write_text("not a picture")

    def fill_in(dialog):
        type_in(user, dialog, Client="First client", Installer="Fitters")
        choose_logo(user, dialog, tmp_path / "logo.png")
        choose_logo(user, dialog, tmp_path / "bad.png")
        assert "must be a PNG or JPEG" in user.find("Logo message", dialog).text()
        for name in ("Cover", "Camera by camera", "In three dimensions"):
            user.push(name, dialog)

    user.open(cameras=(CAMERA,))
    steps = user.steps
    export_with_details(user, fill_in, tmp_path / "a.html")
    assert user.scene.project.client == "First client" and user.scene.project.logo
    assert user.steps == steps + 1
    assert "First client" in (tmp_path / "a.html").read_text("utf-8")

    user.open(cameras=(CAMERA,))
    steps = user.steps
    export_with_details(user, lambda dialog: None, tmp_path / "b.html")
    text = (tmp_path / "b.html").read_text("utf-8")
    assert "Fitters" in text and 'class="logo"' in text and "Camera schedule" in text
    assert "First client" not in text and "Camera by camera" not in text
    assert user.steps == steps
