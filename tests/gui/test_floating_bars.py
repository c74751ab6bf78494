"""The bars over the plan change rows as their room changes."""

from itertools import combinations

import pytest
from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import QFrame

from tests.formats.documents import VERSION_1
from viewfield.model import load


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
