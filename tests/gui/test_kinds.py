"""Every kind of object in the model has a complete description in the editor."""

from dataclasses import replace
from importlib.resources import files

import pytest
from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QLabel

from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.overlay import paint_highlight
from viewfield.gui.canvas.renderer import frame_for, paint_picture
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.kinds import APPEARANCES, EDITOR_KINDS, FAMILIES
from viewfield.model import (
    Area,
    Camera,
    Circle,
    Entrance,
    Mount,
    Note,
    Obstacle,
    Opening,
    Rectangle,
    Scene,
    Sector,
    Target,
    Underlay,
    evaluate,
)
from viewfield.model.scene import KINDS, Switch

each_kind = pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.kind)
VIEWPORT = Viewport(400, 400, corner=-10 + 10j)


def black_png():
    image, buffer = QImage(8, 8, QImage.Format_RGB32), QBuffer()
    image.fill("black")
    image.save(buffer, "PNG")
    return bytes(buffer.data().data())


# One object of each kind, at the origin.
EXAMPLES = {
    Area: Area(id="example", outline=Rectangle((4, 4))),
    Camera: Camera(id="example", position=(0, 0), heading=0, fov=Sector(angle=60, range=8)),
    Entrance: Entrance(id="example"),
    Mount: Mount(id="example", outline=Circle(2)),
    Note: Note(id="example", text="Gate"),
    Obstacle: Obstacle(id="example", outline=Circle(2)),
    Opening: Opening(id="example", outline=Rectangle((1, 0.2))),
    Switch: Switch(id="example"),
    Target: Target(id="example", outline=Circle(2)),
    Underlay: Underlay(id="example", outline=Rectangle((4, 4)), image=black_png()),
}


def scene_with(kind):
    return Scene(**{kind.plural: (EXAMPLES[kind],)})


def picture(paint):
    image = QImage(VIEWPORT.width, VIEWPORT.height, QImage.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        paint(painter)
    return image


def test_the_editor_and_the_model_have_the_same_kinds():
    assert {entry.item_type for entry in EDITOR_KINDS.values()} == set(KINDS) == set(EXAMPLES)


@each_kind
def test_it_has_tools_and_its_icons_exist(kind):
    entry = EDITOR_KINDS[kind.kind]
    variants = [variant for family in entry.tools for variant in family.variants]
    assert variants
    for name in (entry.icon(EXAMPLES[kind]), *(tool.icon for tool in (*entry.tools, *variants))):
        assert files("viewfield.resources").joinpath(f"icons/{name}.svg").is_file()


def test_no_two_tools_share_a_key_or_a_place():
    assert len({family.key for family in FAMILIES}) == len(FAMILIES)
    assert len({family.order for family in FAMILIES}) == len(FAMILIES)


@each_kind
def test_its_own_painters_draw_it(qapp, kind):
    result, look = evaluate(scene_with(kind)), Look(labels=False)
    blank = replace(APPEARANCES[kind.kind], layers=(), annotate=None)

    def plan(appearances):
        return picture(lambda painter: paint_picture(painter, VIEWPORT, result, look, appearances))

    assert plan(APPEARANCES) != plan({**APPEARANCES, kind.kind: blank})


@each_kind
def test_it_can_be_highlighted(qapp, kind):
    def highlight(painter):
        frame = frame_for(painter, VIEWPORT, evaluate(scene_with(kind)), Look(), APPEARANCES)
        paint_highlight(frame, EXAMPLES[kind], "red")

    assert picture(highlight) != picture(lambda painter: None)


@each_kind
def test_it_can_be_clicked_and_then_moved_in_the_inspector(user, kind):
    user.open(scene_with(kind))
    user.click(0)
    if not user.document.selection:
        # Some kinds are picked only by their outline.
        user.click(2)
    assert user.document.selection == ("example",)
    headings = [label.text() for label in user.window.inspector.findChildren(QLabel)]
    assert kind.kind.capitalize() in headings
    assert user.window.objects.topLevelItem(0).isSelected()
    user.type("Position x", "3")
    assert user.scene.items["example"].position == (3, 0)
