"""A report of many cameras makes their pictures more quickly, and leaves none out."""

from tests.gui.scenes import CAMERA, FLOOR
from viewfield.gui.report import pictures
from viewfield.gui.report.html import write_html
from viewfield.gui.report.pdf import write_pdf
from viewfield.model import Scene, replace


def test_every_camera_keeps_its_picture(qapp, tmp_path, monkeypatch):
    scene = Scene(cameras=(CAMERA, replace(CAMERA, id="d")), areas=(FLOOR,))
    counts = []
    for limit in (2, 1):
        monkeypatch.setattr(pictures, "_MANY_CAMERAS", limit)
        write_html(scene, tmp_path / "report.html")
        page = (tmp_path / "report.html").read_text(encoding="utf-8")
        counts.append((page.count("data:image/"), page.count("data:image/jpeg;base64,/9j/")))
    assert counts == [(counts[0][0], 0), (counts[0][0], 2)]


def test_a_pdf_stores_only_the_lighter_pictures_as_jpeg(qapp, tmp_path, monkeypatch):
    scene = Scene(cameras=(CAMERA, replace(CAMERA, id="d")), areas=(FLOOR,))
    for limit, jpegs in ((2, 0), (1, 4)):
        monkeypatch.setattr(pictures, "_MANY_CAMERAS", limit)
        write_pdf(scene, tmp_path / "report.pdf")
        assert (tmp_path / "report.pdf").read_bytes().count(b"/DCTDecode") == jpegs
