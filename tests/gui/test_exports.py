import threading

from PIL import Image, ImageColor
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QSpinBox

from tests.export.sites import moving, scene_of
from tests.gui.scenes import CAMERA, FLOOR
from viewfield.gui.workspace.stand_in import StandIn
from viewfield.model import Scene, evaluate, replace
from viewfield.model.importing.camera_table import import_cameras
from viewfield.model.scene.layouts import with_active_layout, with_layout_copied


def export(user, path, choices, width=None):
    def fill_in():
        if not (dialog := QApplication.activeModalWidget()):
            QTimer.singleShot(5, user.window, fill_in)
            return
        for name, option in choices.items():
            user.choose(name, option, dialog)
        if width:
            user.find("Width", dialog, QSpinBox).setValue(width)
        if user.find("Export…", dialog).isEnabled():
            user.push("Export…", dialog)
            user.answering(path)
        else:
            user.push("Cancel", dialog)

    QTimer.singleShot(0, user.window, fill_in)
    user.keys("Ctrl+E")


def test_png_shows_the_present_view(user, tmp_path):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    user.drag(0, 5)
    user.menu("Blind spots")
    view = user.canvas.viewport
    export(
        user, tmp_path / "plan", {"Export as": "Picture", "Shows": "The present"}, 2 * view.width
    )
    user.wait()
    picture, spot = Image.open(tmp_path / "plan.png"), view.to_screen(3 + 8j) * 2
    assert picture.size == (2 * view.width, 2 * view.height) and user.notice == "Exported plan.png"
    assert picture.getpixel(spot.toPoint().toTuple()) == ImageColor.getrgb(
        user.canvas.look.theme.unseen
    )


def test_a_proposal_on_show_is_what_is_exported(user, tmp_path):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    proposed = replace(user.scene, cameras=(replace(CAMERA, heading=77),))
    user.document.show_instead(StandIn(evaluate(proposed), "Proposal"))
    export(user, tmp_path / "a.csv", {"Export as": "Table"})
    user.wait()
    assert import_cameras(Scene(), tmp_path / "a.csv").scene.cameras == proposed.cameras
    assert "Proposal (not the current design)" in (tmp_path / "a.csv").read_text("utf-8")


def test_a_report_of_a_compared_layout_bears_that_layouts_name(user, tmp_path):
    user.open(
        with_active_layout(with_layout_copied(Scene(cameras=(CAMERA,), areas=(FLOOR,))), "Layout 1")
    )
    user.document.show_instead(
        StandIn(evaluate(with_active_layout(user.scene, "Layout 2")), "Compared")
    )
    export(user, tmp_path / "a.html", {"Export as": "Report (HTML)"})
    user.wait()
    page = (tmp_path / "a.html").read_text("utf-8")
    assert "describes Layout 2" in page and "Compared (not the current design)" in page


def test_the_report_has_its_own_entry(user, tmp_path):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    user.answering(tmp_path / "report")
    user.menu("Export report as PDF…")
    user.wait()
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")


def test_a_still_scene_offers_no_animation(user, tmp_path):
    user.open(cameras=(CAMERA,))
    export(user, tmp_path / "a.gif", {"Export as": "Animation"})
    user.wait()
    assert not list(tmp_path.glob("*.gif")) and not user.notice


def test_cancel_leaves_no_file(user, tmp_path):
    slow = moving()
    slow["targets"][0]["route"]["speed"] = 0.05
    user.open(scene_of(slow))
    export(user, tmp_path / "a.gif", {"Export as": "Animation"})
    user.push("Cancel", user.window.export_progress)
    for thread in threading.enumerate():
        if thread.name == "task":
            thread.join()
    assert not list(tmp_path.glob("*.gif"))


def test_a_folder_that_cannot_be_written_is_explained(user, tmp_path, monkeypatch):
    user.open(cameras=(CAMERA,))
    monkeypatch.setattr(
        user.window.editor.files, "ask_save", lambda *_: tmp_path / "gone" / "a.pdf"
    )
    user.menu("Export report as PDF…")
    user.wait()
    assert "a.pdf: cannot be written" in user.notice


def test_the_interactive_page_and_a_tour_of_no_views(user, tmp_path):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    export(user, tmp_path / "tour", {"Export as": "Tour"})
    export(user, tmp_path / "design", {"Export as": "Interactive page"})
    user.wait()
    assert user.notice == "Exported design.html" and not list(tmp_path.glob("tour*"))
    assert "<canvas" in (tmp_path / "design.html").read_text("utf-8")
