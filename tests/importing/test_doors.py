import ezdxf
import numpy as np
import pytest

from tests.importing.test_dxf import scene_of, walls
from viewfield.model.geometry import as_xy, wrap_degrees
from viewfield.model.importing.cad.doors import door_swings
from viewfield.model.importing.dxf import read_dxf

QUARTER = np.tan(np.pi / 8)
LEAF = [(0, 0), (0, 0.9), (0.04, 0.9), (0.04, 0)]


def draw_door(block, style):
    """Hinged at the origin, 0.9 wide, shut along +x and open along +y."""
    if style == "one polyline":
        block.add_lwpolyline([(0, 0, 0), (0, 0.9, -QUARTER), (0.9, 0, 0)], "xyb")
    elif style == "sector":
        block.add_lwpolyline([(0.9, 0, QUARTER), (0, 0.9, 0), (0, 0, 0)], "xyb", close=True)
    elif style == "facets":
        block.add_lwpolyline(as_xy(0.9 * np.exp(1j * np.linspace(0, np.pi / 2, 7))))
    else:
        block.add_arc((0, 0), 0.9, 0, 90)
    if style in ("line", "facets"):
        block.add_line((0, 0), (0, 0.9))
    elif style == "drawn shut":
        block.add_line((0, 0), (0.9, 0))
    elif style == "rectangle":
        block.add_lwpolyline(LEAF, close=True)
    elif style == "four lines":
        for number, corner in enumerate(LEAF):
            block.add_line(LEAF[number - 1], corner)


def saved(doc, folder):
    doc.saveas(folder / "plan.dxf")
    return read_dxf(folder / "plan.dxf")


@pytest.mark.parametrize("turn, mirror, unit, code", [(0, 1, 1, 6), (130, -1, 0.001, 4)])
@pytest.mark.parametrize(
    "style",
    ["line", "rectangle", "four lines", "one polyline", "sector", "facets", "drawn shut", "arc"],
)
def test_a_swing_is_measured_and_blocks_nothing(tmp_path, style, turn, mirror, unit, code):
    doc = ezdxf.new(units=code)
    block = doc.blocks.new("part")
    draw_door(block, style)
    for start, end in ((0, -5), (0.9, 5.9)):
        block.add_lwpolyline([(end, 0), (start, 0), (start, -0.2), (end, -0.2)])
    placing = {"rotation": turn, "xscale": 1 / unit, "yscale": mirror / unit}
    doc.modelspace().add_blockref("part", (3 / unit, 4 / unit), placing)
    drawing = saved(doc, tmp_path)
    [door] = door_swings(drawing.layers[0].strokes, unit)
    found = door.hinge, door.width, wrap_degrees(door.direction - turn), door.sweep
    assert found == pytest.approx((3 + 4j, 0.9, 0, 90 * mirror), abs=1e-6)
    scene = scene_of(drawing)
    assert walls(scene).length == pytest.approx(20.4) and len(scene.underlays) == 1


def test_a_double_door_is_two_leaves_that_shut_towards_each_other(tmp_path):
    doc = ezdxf.new(units=6)
    draw_door(doc.blocks.new("door"), "line")
    doc.modelspace().add_blockref("door", (0, 0))
    doc.modelspace().add_blockref("door", (1.8, 0), {"xscale": -1})
    doc.modelspace().add_lwpolyline([(0, 0), (-0.1, 0), (-0.1, 5)])
    doors = door_swings(
        [each for layer in saved(doc, tmp_path).layers for each in layer.strokes], 1
    )
    assert [round(door.direction) % 360 for door in doors] == [0, 180]


def test_a_thick_leaf_set_off_from_its_hinge_and_a_door_ajar(tmp_path):
    doc = ezdxf.new(units=6)
    space = doc.modelspace()
    space.add_arc((0, 0), 1, 0, 85)
    leaf = [(0.04, 0), (0.04, 1), (0.09, 1), (0.09, 0)]
    for number, corner in enumerate(leaf):
        space.add_line(leaf[number - 1], corner)
    space.add_arc((5, 0), 0.7, 0, 20)
    space.add_line((5, 0), (5.658, 0.239))
    doors = door_swings(saved(doc, tmp_path).layers[0].strokes, 1)
    found = [(round(door.direction), round(door.sweep), len(door.strokes)) for door in doors]
    assert found == [(0, 85, 5), (0, 20, 2)]


def test_curved_walls_are_not_doors(tmp_path):
    doc = ezdxf.new(units=6)
    space = doc.modelspace()
    for radius in (0.8, 1):
        space.add_arc((0, 0), radius, 0, 90)
        space.add_line((radius, 0), (radius, -5))
    space.add_line((0, 0.8), (0, 1))
    space.add_lwpolyline([(11, -5, 0), (11, 0, QUARTER), (10, 1, 0), (5, 1, 0)], "xyb")
    space.add_arc((20, 0), 3, 0, 90)
    space.add_line((20, 0), (23, 0))
    space.add_circle((30, 0), 0.9)
    space.add_line((30, 0), (30.9, 0))
    assert door_swings(saved(doc, tmp_path).layers[0].strokes, 1) == []
