"""What the plan, the summary and the pages show at 1366 × 768."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, QRect
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFrame, QLineEdit

from tests.gui.colours import apart
from tests.gui.scenes import BOX, CAMERA, FLOOR
from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.legend import legend_keys, paint_legend
from viewfield.gui.canvas.renderer import frame_for
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.kinds import APPEARANCES
from viewfield.gui.panels.tables import TableView
from viewfield.gui.theme import THEMES
from viewfield.model import Require, Scene, evaluate, load_sample, replace
from viewfield.model.charts import Chart, Series

OTHER = replace(CAMERA, id="d", position=(28, 12), heading=200)


def leading(user):
    figures = user.window.editor.summary.figures
    return {each.figure.words: each.figure.value for each in figures if each.isVisible()}


def test_hovering_a_row_veils_all_but_what_that_camera_sees(user):
    user.open(cameras=(CAMERA, OTHER), areas=(FLOOR,))
    seen, unseen = 6.3 + 0.8j, 3.3 + 8.3j
    before = user.colour_at(seen), user.colour_at(unseen)
    objects = user.window.objects
    row = objects.visualItemRect(objects.topLevelItem(0)).center()
    QTest.mouseMove(user.window.windowHandle(), objects.viewport().mapTo(user.window, row))
    user.settle()
    assert user.canvas.hovered == CAMERA
    assert apart(user.colour_at(seen), before[0]) < 8
    assert user.colour_at(unseen) != before[1]


def test_the_floor_can_be_coloured_by_camera(user):
    user.open(cameras=(CAMERA, OTHER), areas=(FLOOR,))
    user.keys("5")
    points = 4.3 + 0.8j, 19.3 + 8.8j, 3.3 + 8.3j
    first, second, unseen = (user.colour_at(point) for point in points)
    assert unseen == user.canvas.look.theme.bare_floor
    assert len({first, second, unseen}) == 3


def test_the_failures_table_hides_no_column_and_its_page_can_fill_the_window(user):
    user.open(load_sample("house"))
    drawer = user.window.drawer
    drawer.open("failures")
    user.wait()
    table = drawer.currentWidget().currentWidget().findChild(TableView)
    assert len(table.table.columns) > 10
    assert table.horizontalHeader().length() <= table.viewport().width()
    user.push("Fill the window")
    assert not user.canvas.isVisible()
    assert drawer.height() > 550
    user.push("Close failures")
    assert user.canvas.isVisible()
    assert user.window.inspector.isVisible()


def test_the_bars_keep_to_one_row_above_the_fitted_plan(user):
    user.open(load_sample("shop"))
    user.keys("F")
    user.keys("A")
    user.settle()
    plan = user.canvas.viewport.to_rect(user.canvas.framed).toRect()
    bars = [bar for bar in user.canvas.findChildren(QFrame, "floating") if bar.isVisible()]
    rects = [QRect(bar.mapTo(user.canvas, QPoint()), bar.size()) for bar in bars]
    assert len(rects) >= 2
    for rect in rects:
        assert not rect.intersects(plan)
        assert sum(map(rect.intersects, rects)) == 1


def test_equal_counts_are_drawn_apart_and_still_read_true():
    lines = [Series(str(number), [0, 1], [0, 1]) for number in range(12)]
    chart = Chart("", "", "", lines, y_limits=(0, 1), counts=True)
    drawn = np.array([chart.drawn_y(line) for line in lines])
    assert len(set(drawn[:, 1])) == 12
    assert (drawn.round() == [0, 1]).all()
    assert [text for _, text in chart.y_ticks] == ["0", "1"]


def test_a_presentation_draws_exact_edges_except_during_a_drag(user):
    user.open(cameras=(CAMERA,), areas=(replace(FLOOR, block=(5, 5)),))
    # One block holds both points.
    seen, unseen = 14.4 + 7.4j, 10.6 + 9.4j
    nothing = user.canvas.look.theme.bare_floor
    assert user.colour_at(seen) == user.colour_at(unseen)
    user.window.commands.trigger("present.toggle")
    user.settle()
    assert user.colour_at(seen) != nothing
    assert user.colour_at(unseen) == nothing
    user.hold(0, 2 + 1j)
    assert not user.canvas.look.exact
    user.release(2 + 1j)
    assert user.canvas.look.exact


def test_a_narrow_legend_keeps_to_two_rows_until_it_is_pointed_at(user):
    user.window.resize(1000, 740)
    user.open(load_sample("house"))
    user.wait()
    viewport = user.canvas.viewport

    def rows():
        picture = user.canvas.grab()
        with QPainter(picture) as painter:
            frame = frame_for(painter, viewport, user.result, user.canvas.look, APPEARANCES)
            return len({rect.top() for rect in paint_legend(frame)})

    assert rows() == 2
    user.move(viewport.to_scene(QPointF(60, viewport.height - 20)))
    assert rows() > 2
    user.move(viewport.box.centre)
    assert rows() == 2


@pytest.mark.parametrize(("height", "views"), [(1.6, True), (None, True), (1.6, False)])
def test_the_legend_says_when_outlines_and_colours_are_of_two_heights(qapp, height, views):
    result = evaluate(Scene(cameras=(CAMERA,), areas=(replace(FLOOR, view_height=height),)))
    image = QImage(9, 9, QImage.Format_RGB32)
    with QPainter(image) as painter:
        frame = frame_for(painter, Viewport(9, 9), result, Look(outlines=views), APPEARANCES)
    titles = [title for title, _ in legend_keys(frame)]
    assert titles[1:] == (["Colours at 1.6 m, outlines at 0 m"] if height and views else [])


def test_a_design_for_plates_alone_leads_with_plates(user):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    user.document.select([FLOOR.id])
    user.choose("Job", "Read plates (US)")
    assert "Faces" not in leading(user)
    assert leading(user)["Plates"] == f"{user.result.areas[FLOOR.id].required_share:.1%}"


def test_a_short_notice_does_not_keep_the_height_of_a_long_one(user):
    notice, heights = user.window.notice, []
    for text in ("Saved", "Several\nlines\nof\nnews", "Saved"):
        notice.tell(text)
        user.settle()
        heights.append(notice.label.height())
    assert heights[0] == heights[2] < heights[1]


def test_the_tables_open_at_one_that_has_rows(user):
    user.open(cameras=(CAMERA,))
    user.keys("Ctrl+T")
    assert user.window.drawer.currentWidget().currentWidget().table.title == "Cameras"


def test_the_ghost_of_a_camera_leaves_the_legend_alone(user):
    user.open(load_sample("shop"))
    user.keys("C")
    canvas = user.canvas
    swatches = QRect(60, canvas.height() - 28, 200, 10)
    before = canvas.grab(swatches).toImage()
    user.choose("Model of new cameras", "Generic fisheye")
    user.move(canvas.viewport.to_scene(QPointF(150, canvas.height() - 70)))
    assert canvas.grab(swatches).toImage() == before


def test_feet_are_shown_to_a_hundredth(user):
    user.open(cameras=(replace(CAMERA, night_range=20),))
    user.menu("Feet and inches")
    user.document.select([CAMERA.id])
    assert user.find("Night range", kind=QLineEdit).text() == "65.62"


def contrast(one, other):
    """WCAG's ratio, of which it asks 3 for a line against what lies beside it."""
    channels = np.array([QColor(colour).getRgbF()[:3] for colour in (one, other)])
    linear = np.where(channels > 0.04045, ((channels + 0.055) / 1.055) ** 2.4, channels / 12.92)
    darker, lighter = sorted(linear @ (0.2126, 0.7152, 0.0722))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("theme", THEMES.values(), ids=list(THEMES))
def test_an_unseen_outline_stands_out_from_unseen_floor(user, theme):
    user.open(targets=(replace(BOX, segments=1),), areas=(replace(FLOOR, require=Require()),))
    user.canvas.set_look(theme=theme)
    # Outwards from the middle of the outline, a pixel at a time.
    outline, *beyond = (user.colour_at(12 + 0.05 * pixels + 1.2j) for pixels in range(9))
    assert (outline, beyond[-1]) == (theme.unseen, theme.unseen_floor)
    assert max(contrast(outline, colour) for colour in beyond) > 3


@pytest.mark.parametrize("sample", ["warehouse", "hotel", "road"])
def test_figures_give_way_to_the_verdict_on_a_small_screen(user, sample):
    user.window.editor.files.open_sample_now(sample)
    summary = user.window.editor.summary

    def figures_at(width):
        user.window.resize(width, 480)
        user.wait()
        assert user.window.width() == width and summary.verdict.width() > 280
        return [widget.figure.id for widget in summary.figures if widget.isVisible()]

    # A screen of 1366 pixels at 150% is 910 wide.
    wide, narrow = figures_at(1366), figures_at(910)
    assert narrow[0] == wide[0] and len(narrow) >= 3 and set(narrow) <= set(wide)
    assert figures_at(1366) == wide


def test_a_refusal_goes_with_the_next_edit_but_a_failure_stays(user):
    user.keys("A")
    user.click(5 + 5j)
    assert user.notice.startswith("No walls close")
    user.drag(2 + 2j, 8 + 8j)
    assert user.scene.areas and not user.notice
    user.window.editor.export_task.failed.emit("The disk is full.")
    user.keys("Ctrl+Z")
    assert user.notice == "The disk is full."


def test_the_focus_stays_in_the_inspector_when_an_edit_changes_its_rows(user):
    user.open(cameras=(CAMERA,))
    user.document.select([CAMERA.id])
    user.find("Shape").setFocus()
    user.choose("Shape", "Tilted (frustum)")
    user.settle()
    focused, inspector = user.window.focusWidget(), user.window.inspector
    assert focused is inspector or inspector.isAncestorOf(focused)


@pytest.mark.parametrize("width", [440, 520, 900])
def test_the_legend_never_covers_the_scale_bar(qapp, width):
    image = QImage(width, 300, QImage.Format_RGB32)
    with QPainter(image) as painter:
        result, viewport = evaluate(load_sample("shop")), Viewport(width, 300)
        bar, *rows = paint_legend(frame_for(painter, viewport, result, Look(), APPEARANCES))
    assert rows and not any(bar.intersects(row) for row in rows)
