"""Nothing that is written about a scene in feet speaks of metres."""

import re

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QImage, QPainter
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QGraphicsTextItem,
    QGraphicsView,
    QLabel,
    QLineEdit,
    QWidget,
)

from viewfield.cli.main import main
from viewfield.gui.inspector.editors import NumberEditor
from viewfield.model import Circle, Obstacle, load, load_sample, replace, save
from viewfield.model.units import Units

FEET = Units(lengths="ft")
METRIC_WORDS = re.compile(r"(?<![\w'’&#-])(?:[ck]?m|m²|m/s|px/m|metres?)(?![\w/-])")


def in_feet(name):
    """A sample without its description, which is its author's own text.

    Only its words matter here, so its blocks are coarse and its routes quick.
    """
    scene = load_sample(name)
    areas = tuple(replace(area, block=(0.6096, 0.6096)) for area in scene.areas)
    targets = tuple(
        replace(each, route=each.route and replace(each.route, speed=each.route.speed * 10))
        for each in scene.targets
    )
    return replace(scene, units=FEET, description="", areas=areas, targets=targets)


def stray(texts):
    return sorted({text for text in texts if METRIC_WORDS.search(text)})


def texts_in(window):
    for action in window.findChildren(QAction):
        yield from (action.text(), action.toolTip())
    for widget in window.findChildren(QWidget):
        if widget.isVisible():
            yield widget.toolTip()
            yield from texts_of(widget)


def texts_of(widget):
    if isinstance(widget, QLabel | QAbstractButton | QLineEdit):
        yield widget.text()
    if isinstance(widget, QLineEdit):
        yield widget.placeholderText()
    if isinstance(widget, QComboBox):
        yield from map(widget.itemText, range(widget.count()))
    if isinstance(widget, QGraphicsView):
        items = widget.scene().items()
        yield from (item.toPlainText() for item in items if isinstance(item, QGraphicsTextItem))
    if isinstance(widget, QAbstractItemView) and hasattr(widget, "horizontalHeader"):
        model = widget.model()
        for column in range(model.columnCount()):
            yield str(model.headerData(column, Qt.Horizontal, Qt.DisplayRole))
            for row in range(min(model.rowCount(), 20)):
                yield str(model.index(row, column).data())


@pytest.fixture
def painted(monkeypatch):
    """Every text that is painted by hand: legends, labels, readings and the fields' units."""
    texts, draw = [], QPainter.drawText

    def record(painter, *arguments):
        texts.extend(each for each in arguments if isinstance(each, str))
        return draw(painter, *arguments)

    monkeypatch.setattr(QPainter, "drawText", record)
    return texts


def read(window):
    QApplication.processEvents()
    window.grab()
    return list(texts_in(window))


def test_the_audit_finds_metres_where_there_are_some(user, painted):
    user.open(load_sample("shop"))
    assert {"m", "5 m"} & set(stray(painted)) and "Metres" in read(user.window)


@pytest.mark.parametrize("name", ["house", "active-cameras"])
def test_inspectors_pages_and_tools(user, painted, name):
    user.open(in_feet(name))
    painted.clear()
    window, texts = user.window, read(user.window)
    for id_ in {(type(item), item.id[:2]): item.id for item in user.scene.items.values()}.values():
        user.document.select([id_])
        texts += read(window)
    for command in [id_ for id_ in window.commands.table if id_.startswith("page.")]:
        window.commands.trigger(command)
        user.wait()
        tabs = window.drawer.currentWidget()
        for tab in range(tabs.count()):
            tabs.setCurrentIndex(tab)
            texts += read(window)
    window.drawer.open(None)
    for family, variants in window.toolbox.variants.items():
        for variant in range(len(variants)):
            window.toolbox.choose(family, variant)
            texts.append(user.canvas.tool.hint)
    user.tool("V")
    user.move(5 + 5j)
    assert stray(texts + read(window) + painted) == []


def test_reports_workbooks_and_the_terminal(qapp, painted, tmp_path, capsys):
    scene = str(tmp_path / "scene.json")
    save(in_feet("house"), scene)
    for command in ("evaluate", "timeline", "failures"):
        main([command, scene])
    for suffix in ("html", "xlsx"):
        main(["export", scene, "-o", str(tmp_path / f"out.{suffix}")])
    page = re.sub(r"(?s)<style.*?</style>", "", (tmp_path / "out.html").read_text("utf-8"))
    cells = [
        str(cell)
        for sheet in load_workbook(tmp_path / "out.xlsx")
        for row in sheet.values
        for cell in row
    ]
    texts = [*re.split("<[^>]*>", page), *cells, *capsys.readouterr().out.splitlines(), *painted]
    assert any(" ft" in text for text in texts) and stray(texts) == []


@pytest.mark.parametrize("units", [Units(), FEET])
def test_a_length_field_reads_feet_and_inches(user, units):
    user.open(obstacles=(Obstacle(id="post", outline=Circle(1)),), units=units)
    user.document.select(["post"])
    for typed, inches in (("9' 6\"", 114), ('6 1/2"', 6.5), ("9'-6\"", 114), ("8ft 6in", 102)):
        user.type("Radius", typed)
        assert user.scene.obstacles[0].outline.radius == pytest.approx(inches * 0.0254)


def test_entering_a_shown_value_again_changes_nothing(user):
    user.open(in_feet("shop"))
    for selection in ([], ["door"]):
        user.document.select(selection)
        user.settle()
        for field in user.window.inspector.findChildren(NumberEditor):
            if field.isVisible():
                field.setText(f"{field.text()} ")
                field.editingFinished.emit()
    assert user.steps == 0


def test_an_error_names_the_unit_on_show(user):
    user.open(obstacles=(Obstacle(id="post", outline=Circle(1)),), units=FEET)
    user.document.select(["post"])
    for typed in ("wide", "-3", "1e12"):
        user.type("Radius", typed)
        assert stray(read(user.window)) == []


def test_new_things_have_round_sizes_in_feet(user):
    user.open(units=FEET)
    user.tool("W", "Room")
    user.drag(0, 10 + 10j)
    user.tool("W", "Door")
    user.click(5)
    user.tool("A")
    user.drag(1 + 1j, 9 + 9j)
    user.tool("C")
    user.drag(3 + 3j, 8 + 8j)
    [door], [area], [camera] = user.scene.openings, user.scene.areas, user.scene.cameras
    sizes = door.outline.size[0], door.top, area.block[0], camera.height
    assert [size / 0.3048 for size in sizes] == pytest.approx([3, 7, 0.2, 10])


def test_an_import_can_be_measured_and_shown_in_feet(qapp, tmp_path, capsys):
    plan, scene = str(tmp_path / "plan.png"), str(tmp_path / "scene.json")
    picture = QImage(40, 20, QImage.Format_RGB32)
    picture.fill("white")
    picture.save(plan)
    assert main(["import", plan, "--width", "100ft", "--show-in", "ft", "-o", scene]) == 0
    assert load(scene).units == FEET
    assert load(scene).underlays[0].outline.size[0] == pytest.approx(30.48)
    assert stray(capsys.readouterr().err.splitlines()) == []
