import threading
from pathlib import Path

import pytest
from PIL import Image, ImageDraw
from PySide6.QtCore import QBuffer, QPointF, QRect, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator, QSvgRenderer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.importing.test_geotiff import UTM
from tests.importing.test_pictures import encoded, marked
from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.layers.underlay import (
    paint_photographs,
    paint_underlays,
    prepare_underlays,
)
from viewfield.gui.canvas.night import NIGHT
from viewfield.gui.canvas.renderer import frame_for
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.features.importing.picture_page import ask_pages
from viewfield.gui.features.importing.silhouette_dialog import SilhouetteDialog, import_silhouette
from viewfield.gui.kinds import APPEARANCES
from viewfield.gui.theme import DARK, LIGHT
from viewfield.model import Rectangle, Scene
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.images.ink import pyramid_of
from viewfield.model.importing.pdf_page import render_page
from viewfield.model.progress import no_progress
from viewfield.model.scene import Underlay

pytestmark = pytest.mark.usefixtures("qapp")

VIEW = Viewport(200, 200, -10 + 10j, 10)
GROUND = "#4080c0"
PNG = encoded(marked((1201, 803)))
SVG = b'<svg viewBox="5 5 8 8"><rect x="5" y="5" width="4" height="4"/></svg>'
both_kinds = pytest.mark.parametrize("image", [PNG, SVG], ids=["png", "svg"])


def plan(image, **fields):
    fields = {"outline": Rectangle((16, 8)), "opacity": 1} | fields
    return Scene(underlays=(Underlay(id="plan", image=image, **fields),))


def paint(device, scene, view=VIEW, theme=LIGHT, rect=None):
    with QPainter(device) as painter:
        painter.setClipRect(rect or view.rect)
        frame = frame_for(painter, view, evaluate_unchecked(scene), Look(theme), APPEARANCES, rect)
        paint_photographs(frame)
        paint_underlays(frame)
    return device


def ground(colour=GROUND):
    image = QImage(200, 200, QImage.Format.Format_RGB32)
    image.fill(QColor(colour))
    return image


def at(image, point, view=VIEW):
    return image.pixelColor(view.to_screen(point).toPoint()).name()


@both_kinds
@pytest.mark.parametrize(
    ("theme", "ink"), [(LIGHT, "#000000"), (DARK, "#ffffff"), (NIGHT, "#ffffff")]
)
def test_ink_shows_and_paper_vanishes(image, theme, ink):
    picture = paint(ground(), plan(image), theme=theme)
    assert [at(picture, p) for p in (-4 + 2j, 4 + 2j, -4 - 2j, -9 + 2j)] == [ink, *[GROUND] * 3]


@both_kinds
@pytest.mark.parametrize("scale", [10, 40])
def test_a_moved_and_turned_plan_lies_where_its_outline_does(image, scale):
    scene = plan(image, position=(1, -2), rotation=30)
    shape = scene.underlays[0].shape
    for corner, inwards in ((0j, -1 + 1j), (-8 + 4j, 1 - 1j)):
        view = Viewport(200, 200, shape.to_scene(corner) + (-100 + 100j) / scale, scale)
        picture, step = paint(ground(), scene, view), 2.5 * inwards / scale
        around = (step, -step, step.conjugate(), -step.conjugate())
        colours = [at(picture, shape.to_scene(corner + by), view) for by in around]
        assert colours == ["#000000", *[GROUND] * 3]


def test_colours_are_true_on_white_and_fade_with_opacity():
    image = encoded(Image.new("RGB", (9, 9), "#c86432"))
    assert at(paint(ground("white"), plan(image)), 0j) == "#c86432"
    faint = QColor(at(paint(ground("white"), plan(PNG, opacity=0.25)), -4 + 2j))
    assert faint.red() == pytest.approx(191, abs=2)


def test_hidden_and_transparent_plans_leave_the_ground():
    assert paint(ground(), plan(PNG, hidden=True)) == ground()
    assert paint(ground(), plan(encoded(Image.new("RGBA", (9, 9))))) == ground()


def test_an_svg_stays_sharp_when_zoomed_in():
    view = Viewport(200, 200, (-100 + 100j) / 5000, 5000)
    picture = paint(ground(), plan(SVG), view)
    assert [picture.pixelColor(x, 50).name() for x in (98, 101)] == ["#000000", GROUND]


@both_kinds
def test_painting_in_parts_leaves_no_seam(image):
    parts = ground()
    for rect in (QRect(0, 0, 57, 200), QRect(57, 0, 143, 200)):
        paint(parts, plan(image), rect=rect.toRectF())
    assert parts == paint(ground(), plan(image))


@both_kinds
def test_a_pan_shows_what_was_out_of_view(image):
    view = Viewport(200, 200, 6 + 2j, 200)
    assert paint(ground(), plan(image), view) == ground()
    assert paint(ground(), plan(image), view.panned(QPointF(2000, 0))) == ground("black")


@pytest.mark.parametrize("image", [PNG[:200], SVG[:40], b"?"], ids=["png", "svg", "other"])
def test_a_damaged_picture_is_a_crossed_box(image):
    prepare_underlays(plan(image), no_progress)
    picture = paint(ground(), plan(image))
    assert picture.copy(90, 90, 20, 20) != ground().copy(90, 90, 20, 20)
    assert at(picture, 2j) == GROUND


def test_an_svg_in_a_scene_loads_no_other_file(tmp_path):
    Image.new("L", (9, 9)).save(other := tmp_path / "black.png")
    (sheet := tmp_path / "sheet.css").write_text("rect { fill: black }")
    svg = f"""<?xml-stylesheet type="text/css" href="{sheet}"?>
        <svg viewBox="0 0 9 9" fill="white" xmlns:xlink="http://www.w3.org/1999/xlink">
        <rect width="9" height="9"/><image width="9" height="9" xlink:href="{other}"/></svg>"""
    assert paint(ground(), plan(svg.encode())) == ground()


@both_kinds
def test_another_thread_paints_the_same(image):
    scene, picture = plan(image + b"\n"), ground()
    for work in (lambda: prepare_underlays(scene, no_progress), lambda: paint(picture, scene)):
        thread = threading.Thread(target=work)
        thread.start()
        thread.join()
    assert picture == paint(ground(), plan(image))


def test_an_engine_without_blend_modes_gets_the_ink():
    buffer, generator, picture = QBuffer(), QSvgGenerator(), ground()
    generator.setOutputDevice(buffer)
    generator.setViewBox(VIEW.rect)
    paint(generator, plan(PNG))
    with QPainter(picture) as painter:
        QSvgRenderer(buffer.data()).render(painter)
    assert [at(picture, -4 + 2j), at(picture, 4 + 2j)] == ["#000000", GROUND]


def test_a_silhouette_becomes_a_selected_target_in_one_step(user, tmp_path):
    picture = Image.new("L", (300, 200), "white")
    ImageDraw.Draw(picture).rectangle((50, 50, 249, 149), "black")
    picture.save(tmp_path / "van.png")
    import_silhouette(user.window.editor, tmp_path / "van.png")
    user.wait()
    dialog = user.window.findChild(SilhouetteDialog)
    QTest.keyClicks(dialog.length, "0")
    QTest.keyClick(dialog.length, Qt.Key_Return)
    assert not user.scene.targets
    QTest.keyClicks(dialog.length, "6")
    QTest.keyClick(dialog.length, Qt.Key_Return)
    (van,) = user.scene.targets
    assert (van.name, user.steps, user.document.selection) == ("van", 1, (van.id,))
    assert (van.shape.box.width, van.shape.box.height) == pytest.approx((6, 3), abs=0.02)
    assert van.point == pytest.approx(user.canvas.viewport.box.centre)


@pytest.mark.parametrize(("key", "page"), [(Qt.Key_Return, 3), (Qt.Key_Escape, None)])
def test_asking_for_a_page(user, key, page):
    def answer():
        field = QApplication.activeModalWidget().focusWidget()
        QTest.keyClicks(field, "3")
        QTest.keyClick(field, key)

    QTimer.singleShot(0, answer)
    assert list(ask_pages(user.window, Path("floors.pdf"), 4)) == ([page] if page else [])


HAIRLINE = b"""%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/Contents 4 0 R/MediaBox[0 0 800 100]>> endobj
4 0 obj <</Length 23>> stream
0 w 400 0 m 400 100 l S
endstream endobj
trailer <</Root 1 0 R>>"""


def test_a_hairline_is_dark_at_any_zoom():
    scene = plan(encoded(render_page(HAIRLINE, 1)), outline=Rectangle((16, 2)))
    for scale in (7, 10, 23, 60, 150, 400, 2000):
        view = Viewport(200, 200, (-100.3 + 100j) / scale, scale)
        picture = paint(ground("white"), scene, view)
        assert sum(picture.pixelColor(x, 100).blackF() for x in range(90, 110)) > 0.6, scale


def test_zooming_out_darkens_neither_pale_lines_nor_solids():
    picture = Image.new("L", (1024, 1024), 255)
    picture.paste(200, (0, 255, 1024, 256))
    picture.paste(100, (0, 512, 1024, 768))
    column = pyramid_of(encoded(picture), no_progress)[4].crop((9, 0, 10, 64)).tobytes()
    assert list(column) == pytest.approx(
        [255] * 15 + [200] + [255] * 16 + [100] * 16 + [255] * 16, abs=1
    )


@pytest.mark.parametrize("font", ["", 'font-family="No Such Font"', 'font-family="monospace"'])
def test_text_in_an_svg_is_drawn_whatever_its_font(font):
    svg = f'<svg viewBox="0 0 40 20"><text y="15" {font}>Hall</text></svg>'
    assert paint(ground(), plan(svg.encode())) != ground()


def test_a_geotiff_is_not_calibrated(user, tmp_path):
    (tmp_path / "site.tif").write_bytes(UTM)
    user.open(underlays=plan(PNG).underlays)
    user.answering(tmp_path / "site.tif")
    user.keys("Ctrl+I")
    user.wait()
    assert user.scene.underlays[-1].outline.size == (100, 50)
    assert "Calibrate" not in user.canvas.tool.hint
