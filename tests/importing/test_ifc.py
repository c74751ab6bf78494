import sys

import numpy as np
import pytest

from viewfield.model import Note, Scene, SceneError, Storey
from viewfield.model.importing.ifc import import_ifc


@pytest.fixture
def house(tmp_path):
    """In millimetres: a foundation, and two storeys that each have a wall, an opening and a room."""
    api = pytest.importorskip("ifcopenshell.api", reason="needs the extra viewfield[ifc]")
    model = api.run("project.create_file")

    def run(command, **keys):
        return api.run(command, model, **keys)

    run("root.create_entity", ifc_class="IfcProject")
    run("unit.assign_unit")
    context = run("context.add_context", context_type="Model")

    def add(kind, name, at, size=None):
        product, matrix = run("root.create_entity", ifc_class=kind, name=name), np.eye(4)
        matrix[:3, 3] = at
        run("geometry.edit_object_placement", product=product, matrix=matrix)
        if size:
            sizes = dict(zip(("length", "thickness", "height"), size, strict=True))
            shape = run("geometry.add_wall_representation", context=context, **sizes)
            run("geometry.assign_representation", product=product, representation=shape)
        return product

    add("IfcBuildingStorey", "Footings", (0, 0, -1))
    add("IfcWall", "", (0, 0, -1), (8, 0.3, 1))
    add("IfcSlab", "", (0, 0, -0.2), (8, 5, 0.2))
    for name, z, kind, sill in (("Ground", 0, "IfcDoor", 0), ("First", 3, "IfcWindow", 1)):
        add("IfcBuildingStorey", name, (0, 0, z))
        add("IfcSpace", f"{name} hall", (0, 0.3, z), (8, 4, 2.7))
        wall = add("IfcWall", "", (0, 0, z), (8, 0.3, 2.8))
        hole = add("IfcOpeningElement", "", (2, -0.5, z + sill), (1, 1.3, 2 - sill))
        model.createIfcRelVoidsElement("0" * 21 + str(z), None, None, None, wall, hole)
        filling = add(kind, "", (2, 0, z))
        model.createIfcRelFillsElement("1" * 21 + str(z), None, None, None, hole, filling)
    model.write(str(tmp_path / "house.ifc"))
    return tmp_path / "house.ifc"


def test_a_model_becomes_storeys_with_walls_openings_and_named_areas(house):
    scene, _, notes = import_ifc(Scene(), house)
    assert [(each.name, each.elevation) for each in scene.storeys] == [("Ground", 0), ("First", 3)]
    assert [(wall.shape.box, wall.height) for wall in scene.obstacles] == [
        ((0, 0, 8, 0.3), None)
    ] * 2
    assert [(a.name, a.storey) for a in scene.areas] == [
        ("Ground hall", "storey1"),
        ("First hall", "storey2"),
    ]
    assert [(each.sill, each.top, each.see_through) for each in scene.openings] == [
        (0, 2, False),
        (1, 2, True),
    ]
    assert scene.openings[0].shape.box == pytest.approx((2, 0, 3, 0.3), abs=0.002)
    assert 'storey "Footings", 1 wall.' in notes[2] and "1 Slab object" in notes[3]


def test_a_wall_that_is_lost_refuses_the_whole(house):
    lines = house.read_text().splitlines()
    lines.remove(next(line for line in lines if "IFCEXTRUDEDAREASOLID" in line))
    house.write_text("\n".join(lines))
    with pytest.raises(SceneError, match="Export it again"):
        import_ifc(Scene(), house)


@pytest.mark.parametrize(
    "data, words",
    [
        (b"", "empty"),
        (b"hello", "not an IFC"),
        (b"ISO-10303-21;\nHEADER;", "cut short"),
        (b"ISO-10303-21;\nEND-ISO-10303-21;", r"viewfield\[ifc\]"),
    ],
)
def test_refusals_need_no_extra(tmp_path, monkeypatch, data, words):
    monkeypatch.setitem(sys.modules, "ifcopenshell", None)
    (tmp_path / "a.ifc").write_bytes(data)
    with pytest.raises(SceneError, match=words):
        import_ifc(Scene(), tmp_path / "a.ifc")


def test_a_model_joins_the_storeys_of_the_scene_and_moves_nothing(house):
    scene = Scene(storeys=(Storey(id="up", elevation=3),), notes=(Note(id="n"),))
    scene = import_ifc(scene, house).scene
    assert [each.elevation for each in scene.storeys] == [0, 3]
    assert scene.notes[0].storey == scene.areas[1].storey == "up"
