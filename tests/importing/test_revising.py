"""Replacing a plan with a new revision of it."""

import ezdxf
import pytest
import shapely

from viewfield.cli.main import main
from viewfield.model import (
    Area,
    Camera,
    Line,
    Obstacle,
    Rectangle,
    Scene,
    SceneError,
    Sector,
    load,
    replace,
    save,
)
from viewfield.model.editing.storeys import lined_up, with_storey_added
from viewfield.model.geometry import Box
from viewfield.model.importing.drawing import Choices, import_drawing
from viewfield.model.importing.dxf import read_dxf
from viewfield.model.importing.revising.changes import VERBS, change_words
from viewfield.model.importing.revising.remembered import remembered_choices
from viewfield.model.importing.revising.replacing import replace_plan
from viewfield.model.scene.items import moved, with_items, without_items

SHELL = [(0, 20), (20, 20 + 12j), (20 + 12j, 12j), (12j, 0)]
WEST, EAST, STUB = (6, 6 + 12j), (14, 14 + 12j), (8j, 3 + 8j)
A, B = [*SHELL, WEST, EAST, STUB], [*SHELL, (7, 7 + 12j), EAST, (14 + 5j, 20 + 5j)]


def drawn(path, lines, turn=1, shift=0, doors=()):
    """A drawing with a layer that no guess would take for walls, and a shed to crop away."""
    doc = ezdxf.new(units=4)
    for line in (*lines, (100, 109)):
        ends = [point * turn + shift for point in map(complex, line)]
        doc.modelspace().add_line(*((p.real, p.imag) for p in ends), dxfattribs={"layer": "X1"})
    for x in doors:
        doc.modelspace().add_line((x, 0), (x, 0.9), dxfattribs={"layer": "Doors"})
        doc.modelspace().add_arc((x, 0), 0.9, 0, 90, dxfattribs={"layer": "Doors"})
    doc.saveas(path)
    return path


def first_design(folder):
    choices = Choices(1.0, {"X1": "walls"}, {"X1": 2.8}, Box(-1, -1, 21, 13))
    scene = import_drawing(Scene(), read_dxf(drawn(folder / "a.dxf", A)), choices).scene
    camera = Camera(id="c", name="Hall", position=(5.95, 3), heading=180, fov=Sector(90, 9))
    office = Area(id="a", name="Office", outline=Rectangle((6, 12)), position=(17, 6))
    return with_items(scene, [camera, office])


@pytest.fixture
def scene(tmp_path):
    return first_design(tmp_path)


@pytest.fixture
def revise(tmp_path):
    def run(scene, lines, storey="", **place):
        drawing = read_dxf(drawn(tmp_path / "b.dxf", lines, **place))
        return replace_plan(scene, storey, drawing, remembered_choices(scene, storey, drawing))

    return run


def assert_walls(scene, lines):
    found = [wall.shape.geometry for wall in scene.obstacles]
    wanted = shapely.MultiLineString([[(p.real, p.imag) for p in line] for line in lines])
    assert sum(each.length for each in found) == pytest.approx(wanted.length)
    assert shapely.hausdorff_distance(shapely.union_all(found), wanted) < 1e-4


def wall_at(scene, point):
    return min(scene.obstacles, key=lambda wall: abs(wall.shape.nearest(point) - point))


@pytest.mark.parametrize(
    "place", [{}, {"shift": 300 - 7j}, {"turn": 1j, "shift": 2}, {"turn": 1000}]
)
def test_a_revision_is_lined_up_and_read_as_the_first_was(scene, revise, place):
    revision = revise(scene, B, **place)
    assert_walls(revision.scene, B)
    assert {wall.height for wall in revision.scene.obstacles} == {2.8}
    words = [change_words(revision.changes, verb) for verb in VERBS]
    assert words == ["Added: 1 wall", "Moved: 1 wall", "Removed: 1 wall"]
    assert (revision.scene.cameras, revision.scene.areas) == (scene.cameras, scene.areas)
    adrift = [each.words for each in revision.adrift]
    assert adrift == ["Hall is no longer on a wall.", "Office no longer fits its room."]
    again = revise(revision.scene, B, **place)
    assert not again.changes and again.scene.items == revision.scene.items


def test_corrections_outlast_two_revisions(scene, revise):
    own = Obstacle(id="own", outline=Line(((9, 2), (11, 2))))
    lowered = replace(wall_at(scene, 6 + 5j), height=1.2, name="Counter")
    scene = with_items(scene, [own, lowered, moved(wall_at(scene, 14 + 5j), 1)])
    scene = without_items(scene, [wall_at(scene, 2 + 8j).id])
    mine = [*SHELL, (9 + 2j, 11 + 2j), (15, 15 + 12j)]
    for x in (7, 8):
        scene = revise(scene, [*SHELL, (x, x + 12j), EAST, STUB]).scene
        assert_walls(scene, [*mine, (x, x + 12j)])
        assert (wall_at(scene, x + 5j).name, wall_at(scene, x + 5j).height) == ("Counter", 1.2)


@pytest.mark.parametrize(("x", "standing"), [(15, [15]), (13, [13, 15])])
def test_a_wall_that_both_have_moved_is_listed_unless_they_agree(scene, revise, x, standing):
    scene = with_items(scene, [moved(wall_at(scene, 14 + 5j), 1)])
    revision = revise(scene, [*SHELL, WEST, STUB, (x, x + 12j)])
    assert_walls(revision.scene, [*SHELL, WEST, STUB, *((at, at + 12j) for at in standing)])
    assert any("as you changed it" in each.words for each in revision.adrift) == (x == 13)


def test_a_plan_that_was_moved_whole_is_replaced_where_it_is_and_on_its_storey(scene, revise):
    scene = lined_up(with_storey_added(scene), "storey1", (0, 1), (5, 5 + 1j))
    revision = revise(scene, B, "storey1")
    assert_walls(revision.scene, [[p * 1j + 5 for p in line] for line in B])
    with pytest.raises(SceneError, match="no imported drawing here"):
        revise(scene, B, "storey2")


@pytest.mark.parametrize("remembers", [True, False])
def test_the_command_replaces_a_plan_and_says_what_changed(scene, tmp_path, capsys, remembers):
    old, new = tmp_path / "a.json", tmp_path / "b.json"
    save(scene if remembers else replace(scene, sources=()), old)
    options = [] if remembers else ["--wall-layers", "X1", "--crop", "-1", "-1", "21", "13"]
    plan = str(drawn(tmp_path / "b.dxf", B))
    assert main(["import", plan, str(old), "--replace", "-o", str(new), *options]) == 0
    assert_walls(load(new), B)
    assert "Moved: 1 wall\nRemoved: 1 wall\nAdrift: Hall is no" in capsys.readouterr().out
    assert main(["import", plan, "--replace", "-o", str(new)]) != 0


def test_doors_follow_the_plan_unless_the_user_has_moved_or_deleted_them(tmp_path, revise):
    def front(doors):
        jambs = [0, *(x + side for x in doors for side in (0, 0.9)), 20]
        return [*SHELL[1:], WEST, EAST, *zip(jambs[::2], jambs[1::2], strict=True)]

    drawing = read_dxf(drawn(tmp_path / "a.dxf", front([1, 8, 12, 16]), doors=[1, 8, 12, 16]))
    scene = import_drawing(Scene(), drawing, Choices(1.0, {"X1": "walls", "Doors": "doors"})).scene
    glazed, deleted, slid, _ = sorted(scene.openings, key=lambda door: door.position)
    scene = with_items(scene, [replace(glazed, see_through=True), moved(slid, 0.5)])
    revision = revise(without_items(scene, [deleted.id]), front([2, 8, 12]), doors=[2, 8, 12])
    doors = {d.id: (round(d.point.real, 2), d.see_through) for d in revision.scene.openings}
    assert doors == {glazed.id: (2.45, True), slid.id: (12.95, False)}
    assert {(c.verb, c.noun) for c in revision.changes} >= {("Moved", "door"), ("Removed", "door")}


def test_a_vector_page_is_replaced_at_its_old_scale_with_its_picture(tmp_path):
    for name, lines in (("a", A), ("b", B)):
        path = "".join(f"M{p.real + 5} {17 - p.imag}L{q.real + 5} {17 - q.imag}" for p, q in lines)
        (tmp_path / f"{name}.svg").write_text(
            '<svg xmlns="http://www.w3.org/2000/svg" width="600" height="440" viewBox="0 0 30 22">'
            f'<path d="{path}" fill="none" stroke="black" stroke-width="0.1"/></svg>'
        )
    old, new, a, b = (str(tmp_path / name) for name in ("a.json", "b.json", "a.svg", "b.svg"))
    assert main(["import", a, "--find-walls", "--width", "30", "-o", old]) == 0
    assert main(["import", b, old, "--replace", "-o", new]) == 0
    assert_walls(load(new), [[p + 5 + 5j for p in line] for line in B])
    assert [plan.image for plan in load(new).underlays] != [load(old).underlays[0].image]
    assert len(load(new).underlays) == 1
