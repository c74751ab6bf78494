import ezdxf
import pytest
from msgspec.structs import replace

from tests.importing.test_doors import saved
from tests.importing.test_dxf import scene_of
from tests.importing.test_vector_page import pdf_file
from viewfield.model import Scene
from viewfield.model.building.rooms import RoomPlan
from viewfield.model.editing.room_areas import room_areas
from viewfield.model.editing.storeys import with_storey_added
from viewfield.model.importing.drawing import Choices
from viewfield.model.importing.vector_page import import_vector_page, read_vector_page

WALLS, DOORS = {"layer": "Walls"}, {"layer": "Doors"}


def two_rooms(width):
    """Rooms above and below y = 0, with a doorway from x = 0 to `width`."""
    doc = ezdxf.new(units=6)
    space = doc.modelspace()
    space.add_lwpolyline([(-4, -4), (6, -4), (6, 4), (-4, 4)], close=True, dxfattribs=WALLS)
    space.add_line((-4, 0), (0, 0), WALLS)
    space.add_line((width, 0), (6, 0), WALLS)
    return doc, space


@pytest.mark.parametrize("has_arc", [True, False])
@pytest.mark.parametrize("leaves, swing", [(1, "left"), (2, "double")])
def test_a_doorway_has_one_door_however_its_leaves_are_drawn(tmp_path, leaves, swing, has_arc):
    doc, space = two_rooms(0.9 * leaves)
    for hinge, way, start in [(0, 1, 0), (1.8, -1, 90)][:leaves]:
        space.add_line((hinge, -0.1), (hinge, 0.9), DOORS)
        space.add_line((hinge + way * 0.05, 0.05), (hinge + way * 0.05, 0.9), DOORS)
        if has_arc:
            space.add_arc((hinge, 0), 0.9, start, start + 90, dxfattribs=DOORS)
    if leaves == 2 and has_arc:
        for post in ([(0.85, 0), (0.95, 0)], [(0.9, -0.12), (0.9, 0.05)]):
            space.add_line(*post, WALLS)
    scene = scene_of(saved(doc, tmp_path))
    [door] = scene.openings
    assert (*door.position, door.outline.size[0]) == pytest.approx(
        (0.45 * leaves, 0, 0.9 * leaves), abs=1e-3
    )
    plan = RoomPlan(scene.obstacles, scene.openings)
    assert (door.swing, len(plan.rooms), len(plan.doorways)) == (swing, 2, 1)


def test_the_largest_words_in_a_room_name_its_area_on_that_storey(tmp_path):
    doc, space = two_rooms(0.9)
    for words, y, height in (
        ("sofa", 1, 0.1),
        ("D12", 0.5, 0.5),
        ("CPT-1", 1.5, 0.4),
        ("Staff", 3, 0.2),
        ("room", 2.7, 0.2),
    ):
        space.add_text(words, height=height, dxfattribs={"insert": (1, y), "layer": "A-ANNO"})
    space.add_mtext(r"{\fArial;Café}\P40 m²", {"insert": (1, -2), "char_height": 0.2})
    scene = with_storey_added(scene_of(saved(doc, tmp_path)))
    rooms = RoomPlan(scene.obstacles, scene.openings).rooms
    areas = room_areas(scene, rooms)
    assert [area.name for area in areas] == ["Staff room", "Café"]
    assert room_areas(replace(scene, areas=tuple(areas)), rooms)[1].name == "Café 2"
    assert [area.name for area in room_areas(scene, rooms, "storey2")] == ["Room 1", "Room 2"]


def test_the_words_on_a_turned_pdf_page_name_its_rooms(tmp_path):
    content = "4 w 50 50 300 200 re S 200 50 m 200 250 l S BT /H 12 Tf 90 150 Td (Office) Tj ET"
    drawing = read_vector_page(pdf_file(tmp_path, content, "/Rotate 90"))
    choices = Choices(0.05, {layer.name: "walls" for layer in drawing.layers})
    scene = import_vector_page(Scene(), drawing, choices).scene
    areas = room_areas(scene, RoomPlan(scene.obstacles, scene.openings).rooms)
    assert [area.name for area in areas] == ["Office", "Room 1"]
