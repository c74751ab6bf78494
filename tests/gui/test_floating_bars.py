"""The bars and panels that float over the plan, and what must keep clear of them."""

from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtGui import QTransform
from PySide6.QtWidgets import QFrame

from tests.formats.documents import VERSION_1
from tests.gui.scenes import CAMERA, FLOOR
from viewfield.gui.canvas import probe
from viewfield.model import Rectangle, load, replace
from viewfield.model.geometry import Box


def bar_rects(user):
    bars = [bar for bar in user.canvas.findChildren(QFrame, "floating") if bar.isVisible()]
    return [QRect(bar.mapTo(user.canvas, QPoint()), bar.size()) for bar in bars]


@pytest.mark.parametrize("tool", "CA")
def test_the_storey_bar_survives_a_sudden_change_of_the_window_s_width(user, tool):
    """Moving it to another row while Qt was laying out the first one crashed the program."""
    user.open(load(VERSION_1.with_name("version-2.json")))
    user.tool(tool)
    tops = set()
    for width in (1900, 700, 1366, 900, 1900):
        user.window.resize(width, 740)
        user.settle()
        user.settle()
        tops.add(user.find("Storey").mapTo(user.canvas, QPoint()).y())
        assert not any(a.intersects(b) for a, b in combinations(bar_rects(user), 2))
    assert len(tops) > 1


@pytest.mark.parametrize("presenting", [False, True])
def test_the_probe_s_card_keeps_clear_of_the_face_and_plate(user, monkeypatch, presenting):
    user.open(cameras=(CAMERA,), areas=(replace(FLOOR, outline=Rectangle((200, 200))),))
    cards, place = [], probe._place_card
    monkeypatch.setattr(probe, "_place_card", lambda *a: cards.append(place(*a)) or cards[-1])
    user.keys(*["F5"] * presenting, "Shift+I")
    user.canvas.fit(Box(0, 0, 30, 20))
    panel = user.find("Face", user.canvas).parent().geometry()
    for spot in (panel.topLeft() + QPoint(30, -15), panel.topLeft() + QPoint(-15, 60)):
        cards.clear()
        user.move(user.canvas.viewport.to_scene(spot.toPointF()))
        user.canvas.repaint()
        zoom = user.canvas.look.enlarged
        card = QTransform.fromScale(zoom, zoom).mapRect(cards[-1]).toRect()
        assert not card.intersects(panel) and not card.contains(spot)
        assert user.canvas.rect().contains(card)
