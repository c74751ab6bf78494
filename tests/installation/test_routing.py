"""Routes through a building, judged against outlines that are written out here."""

import pytest
import shapely

from viewfield.model import (
    Camera,
    Line,
    Obstacle,
    Pricing,
    Rectangle,
    Scene,
    Sector,
    quote,
    replace,
)
from viewfield.model.editing.cameras.cabling import connect_cameras
from viewfield.model.editing.handles.cable import cable_handles
from viewfield.model.editing.new_scenes import site_scene
from viewfield.model.formats.scene_file import dumps, loads
from viewfield.model.geometry import Motion, as_xy
from viewfield.model.installation.cabling import cables_of
from viewfield.model.installation.quote import is_quoted
from viewfield.model.scene import Recording, Storey, Switch
from viewfield.model.scene.items import copies, with_items
from viewfield.model.sheets.wiring import wiring_on
from viewfield.model.units import METRIC

U = ((0, 0), (30, 0), (30, 20), (22, 20), (22, 6), (8, 6), (8, 20), (0, 20), (0, 0))
WING = ((22, 0), (30, 0), (30, 20), (22, 20), (22, 0))
RACK = Switch(id="s", position=(0.5, 19))


def camera(id_, x, y, **more):
    return Camera(id=id_, position=(x, y), fov=Sector(90, 10), **more)


def building(*cameras, **more):
    walls = Obstacle(id="u", outline=Line(U))
    return Scene(**{"obstacles": (walls,), "cameras": cameras, "switches": (RACK,)} | more)


def line(points):
    return shapely.LineString(as_xy(points))


def wiring(scene, storey=""):
    return wiring_on(scene, storey, list(cables_of(quote(scene).loads.values())))


@pytest.mark.parametrize("degrees", [0, 27])
def test_runs_keep_indoors_along_the_walls_and_share_their_way(degrees):
    motion, scene = Motion(5 + 3j, degrees), building(camera("a", 30, 19), camera("b", 22, 15))
    scene = connect_cameras(
        with_items(scene, [i.moved(motion) for i in scene.items.values()])
    ).scene
    floor = shapely.Polygon([motion.point(corner) for corner in U])
    a, b = (line(run.points) for run in quote(scene).runs.values())
    assert floor.buffer(0.01).covers(a | b) and floor.exterior.buffer(1.01).covers(a | b)
    assert a.intersection(b.buffer(0.01)).length > 35
    assert not wiring(scene).trenches and connect_cameras(scene).scene == scene


def test_a_saved_scene_keeps_its_lengths_until_it_is_cabled_again():
    scene = loads(dumps(building(camera("a", 29.5, 19, switch="s"))))
    assert quote(scene).runs["a"].length == 29 + 1
    routed = loads(dumps(connect_cameras(scene).scene))
    assert quote(routed).runs["a"].length > 13 + 14 + 13
    moved = with_items(routed, [replace(routed.cameras[0], position=(0.5, 10))])
    assert quote(connect_cameras(moved).scene).runs["a"].length < 11


def test_poles_share_a_trench_that_goes_round_a_tank():
    scene = connect_cameras(building(camera("a", -20, 10), camera("b", -25, 11))).scene
    assert wiring(scene).trench_length == pytest.approx(25, abs=1)
    tank = Obstacle(id="t", outline=Rectangle((4, 4)), position=(-10, 10), height=1.5)
    dug = wiring(connect_cameras(with_items(scene, [tank])).scene).trenches
    assert dug and not any(line(trench).intersects(tank.shape.geometry) for trench in dug)


def test_a_riser_is_indoors_on_both_storeys_and_stays_one_when_dragged():
    storeys = Storey(id="low"), Storey(id="high", elevation=3)
    scene = building(camera("a", 30, 19, storey="high"), storeys=storeys)
    scene = with_items(scene, [Obstacle(id="wing", storey="high", outline=Line(WING))])
    scene = connect_cameras(scene).scene
    low, high = wiring(scene, "low"), wiring(scene, "high")
    assert shapely.Polygon(U).covers(line(*low.runs))
    assert shapely.Polygon(WING).buffer(0.01).covers(line(*high.runs))
    (riser,) = low.risers
    assert (low.risers, high.risers) == ({riser: "Riser from high"}, {riser: "To s, low"})
    handles = cable_handles(scene.cameras[0], scene, 0.001)
    handle = next(each for each in handles if each.point == riser)
    assert list(wiring(with_items(scene, handle.drag(25 + 3j, False)), "low").risers) == [25 + 3j]


def test_switches_are_linked_to_the_recorder_only_where_it_is_quoted():
    scene = building(camera("a", 0, 18), switches=(RACK, Switch(id="t", position=(29.5, 19))))
    before = quote(connect_cameras(scene).scene)
    linked = connect_cameras(replace(scene, pricing=Pricing(fitting=True))).scene
    after = quote(linked)
    link = after.loads["t"].uplink
    assert before.loads["t"].uplink is None and shapely.Polygon(U).covers(line(link.points))
    old, new = (next(x.quantity for x in q.lines if x.kind == "cable") for q in (before, after))
    assert float(new - old) == pytest.approx(1.15 * link.length, abs=1)
    assert not copies(linked, linked.switches, 1j)[0].recorder
    far = with_items(linked, [replace(linked.switches[1], position=(100.5, 19))])
    assert [(each.id, each.kind) for each in quote(far).problems] == [("t", "length")]


def test_the_fitting_is_quoted_for_new_designs_alone():
    heads = [camera(f"h{n}", -9, 9, device="mast") for n in range(3)]
    scene = building(camera("a", 0, 5), camera("b", 4, 4), camera("p", -9, 9.2), *heads)
    assert {each.kind for each in quote(scene).lines} == {"camera", "switch", "disk"}
    new = site_scene(METRIC)
    assert not is_quoted(new)
    scene = replace(scene, pricing=new.pricing, recording=Recording(raid="5"))
    assert [(each.name, each.quantity, each.price) for each in quote(scene).lines[3:]] == [
        ("Recorder, 8 channels, 4 disk bays", 1, None),
        ("Wall or ceiling bracket", 2, None),
        ("Pole", 1, None),
        ("Labour, for each camera", 4, None),
    ]
