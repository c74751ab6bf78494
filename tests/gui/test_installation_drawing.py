from pypdfium2 import PdfDocument
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QLabel

from viewfield.model import Area, Camera, Rectangle, Sector


def test_the_dialog_refuses_a_scale_that_does_not_fit_and_exports_one_that_does(user, tmp_path):
    user.open(
        cameras=(Camera(id="a", position=(0, 0), fov=Sector(90, 5)),),
        areas=(Area(id="floor", outline=Rectangle((17, 11))),),
    )
    seen = []

    def fill_in():
        if not (dialog := QApplication.activeModalWidget()):
            QTimer.singleShot(5, user.window, fill_in)
            return
        user.choose("Scale", "1:50", dialog)
        for paper in ("A4", "A2"):
            user.choose("Sheet size", paper, dialog)
            words = " ".join(label.text() for label in dialog.findChildren(QLabel))
            seen.append((user.find("Export…", dialog).isEnabled(), words))
        user.push("Export…", dialog)
        user.answering(tmp_path / "drawing")

    QTimer.singleShot(0, user.window, fill_in)
    user.menu("Export installation drawing…")
    user.wait()
    assert [enabled for enabled, _ in seen] == [False, True]
    assert "does not fit A4 at 1:50" in seen[0][1] and "1 sheet, 1:50 at A2" in seen[1][1]
    with PdfDocument(tmp_path / "drawing.pdf") as document:
        assert "1:50 at A2" in document[0].get_textpage().get_text_range()
