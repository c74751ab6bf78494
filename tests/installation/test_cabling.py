"""Connecting cameras, the edits that must leave no stale run, and what a switch takes with it."""

import json
import random
from itertools import product
from math import prod

import ezdxf
import pytest

from tests.export.sites import exported, site
from viewfield.model import (
    Area,
    Camera,
    Rectangle,
    Require,
    Scene,
    SceneError,
    Sector,
    evaluate,
    failures,
    lay_rows,
    place,
    replace,
)
from viewfield.model.editing import storeys
from viewfield.model.editing.cameras.cabling import connect_cameras, with_runs_carried
from viewfield.model.equipment.optics import as_template
from viewfield.model.formats.samples import load_sample
from viewfield.model.formats.scene_file import dumps, loads
from viewfield.model.installation.cabling import loads_of, problems_of, run_length
from viewfield.model.installation.power import supplied_watts
from viewfield.model.scene import Storey, Switch, items, layouts, masks
from viewfield.model.studies.failures.summary import loss_table

STOREYS = (Storey(id="low"), Storey(id="high", elevation=30))


def camera(id_, x, y=0, **more):
    return Camera(id=id_, position=(x, y), fov=Sector(360, 20), **more)


def switch(id_, x, y=0, **more):
    return Switch(id=id_, position=(x, y), **more)


def switches_of(scene):
    return [each.switch for each in scene.cameras]


DRAWN = Scene(
    cameras=(camera("c", 0, switch="s", cable=((0, 5), (10, 5))),), switches=(switch("s", 10),)
)


def test_the_nearest_camera_gets_the_last_port_and_the_other_goes_further():
    scene = Scene(
        cameras=(camera("far", 4), camera("near", 1), camera("off", 0, enabled=False)),
        switches=(switch("a", 0, ports=1), switch("b", 50)),
    )
    assert switches_of(connect_cameras(scene).scene) == ["b", "a", None]


def test_a_budget_is_used_up_exactly_and_a_camera_with_no_room_is_named():
    cameras = (*(camera(f"c{n}", n) for n in range(3)), camera("ptz", 9, watts=25.5))
    done = connect_cameras(Scene(cameras=cameras, switches=(switch("a", 0, poe_watts=46.2),)))
    assert switches_of(done.scene) == ["a", "a", "a", None]
    assert [each.id for each in done.left] == ["ptz"] and len(done.made) == 3


def test_a_unit_takes_one_port():
    heads = tuple(camera(f"h{n}", 1, device="Pole") for n in range(4))
    done = connect_cameras(Scene(cameras=heads, switches=(switch("a", 0, ports=1, poe_watts=16),)))
    assert switches_of(done.scene) == ["a"] * 4 and len(done.made) == 1


def test_the_climb_to_another_storey_counts():
    scene = Scene(
        storeys=STOREYS,
        cameras=(camera("near", 10, storey="high"), camera("far", 0, storey="high")),
        switches=(switch("below", 0), switch("beside", 35, storey="high")),
    )
    assert switches_of(connect_cameras(scene).scene) == ["beside", "below"]


def test_connections_are_kept_and_afresh_only_drawn_ones():
    scene = items.with_items(DRAWN, [camera("d", 0, switch="s"), switch("t", 1)])
    assert connect_cameras(scene).scene == scene
    assert switches_of(connect_cameras(scene, afresh=True).scene) == ["s", "t"]


def test_there_must_be_a_switch():
    with pytest.raises(SceneError, match="no switch"):
        connect_cameras(Scene(cameras=(camera("c", 0),)))


@pytest.mark.parametrize("seed", range(10))
def test_no_switch_is_overloaded_and_none_nearer_has_room(seed):
    dice = random.Random(seed)

    def somewhere(make, id_, **more):
        storey = dice.choice(STOREYS).id
        return make(id_, dice.uniform(0, 60), dice.uniform(0, 60), storey=storey, **more)

    cameras = [somewhere(camera, f"c{n}", watts=dice.choice((5, 13, 25))) for n in range(14)]
    switches = [
        somewhere(switch, f"s{n}", ports=dice.randint(1, 6), poe_watts=60) for n in range(4)
    ]
    scene = Scene(storeys=STOREYS, cameras=tuple(cameras), switches=tuple(switches))
    scene = connect_cameras(scene).scene
    loads = loads_of(scene)
    assert {problem.kind for problem in problems_of(scene, loads)} <= {"length"}
    for each, load in product(scene.cameras, loads.values()):
        need = supplied_watts(each.watts)
        if len(load.runs) < load.switch.ports and load.supplied_watts + need <= 60:
            own = run_length(scene, each, scene.items[each.switch])
            assert own <= run_length(scene, each, load.switch)


@pytest.mark.parametrize(
    ("ids", "cable"),
    [("cs", ((-5, 0), (-5, 10))), ("c", DRAWN.cameras[0].cable), ("s", DRAWN.cameras[0].cable)],
)
def test_a_drawn_run_turns_only_with_both_of_its_ends(ids, cable):
    turned = [items.turned(DRAWN.items[id_], 0 if ids == "cs" else 3, 90) for id_ in ids]
    assert with_runs_carried(DRAWN, items.with_items(DRAWN, turned)).cameras[0].cable == cable


def test_a_copy_of_both_ends_has_its_own_run_and_a_copy_of_the_camera_has_none():
    copy, its_switch = items.copies(DRAWN, DRAWN.items.values(), 1j)
    assert (copy.switch, copy.cable) == (its_switch.id, ((0, 6), (10, 6))) and copy.switch != "s"
    (alone,) = items.copies(DRAWN, items.with_only_items(DRAWN, ["c"]).cameras, 1j)
    assert (alone.switch, alone.cable) == (None, ())


def test_a_copied_mask_brings_no_missing_switch():
    area = Area(id="a", outline=Rectangle((4, 4)), private=True, masked=("c",))
    scene = items.with_items(DRAWN, [area])
    part = masks.with_masks_carried(items.with_only_items(scene, ["a"]), scene)
    assert loads(dumps(part)).areas[0].masked == ("c",)


def test_layouts_put_away_follow_a_switch_that_is_renamed_or_deleted():
    scene = layouts.with_layout_copied(DRAWN)
    renamed = layouts.with_next_layout(items.with_id(scene, scene.switches[0], "rack"))
    assert renamed.cameras == (replace(DRAWN.cameras[0], switch="rack"),)
    deleted = layouts.with_next_layout(loads(dumps(items.without_items(scene, ["s"]))))
    assert deleted.cameras == (camera("c", 0),)


def test_storeys_are_copied_lined_up_and_removed_with_their_runs():
    scene = layouts.with_layout_copied(storeys.with_storey_copied(DRAWN, ""))
    low, high = (storey.id for storey in scene.storeys)
    assert switches_of(scene) == [each.id for each in scene.switches]
    moved = with_runs_carried(scene, storeys.lined_up(scene, high, (0, 1), (2, 3)))
    for layout in layouts.layouts(moved):
        assert [each.cable for each in layout.cameras] == [((0, 5), (10, 5)), ((2, 5), (12, 5))]
    upstairs = storeys.with_items_moved_to(scene, ["c"], high)
    assert (upstairs.items["c"].switch, upstairs.items["c"].cable) == ("s", ())
    assert loads(dumps(storeys.without_storey(upstairs, low))).items["c"].switch is None


def test_new_cameras_do_not_inherit_a_run():
    floor = Area(id="a", position=(60, 0), outline=Rectangle((4, 4)), block=(1, 1))
    scene = items.with_items(DRAWN, [floor])
    like = scene.cameras[0]
    new = [
        *lay_rows(scene, like, 1).cameras[1:],
        *place(scene, like).scene.cameras[1:],
        as_template(like),
    ]
    assert len(new) >= 3 and {(each.switch, each.cable) for each in new} == {(None, ())}


def test_a_switch_fails_as_its_cameras_do_when_they_are_switched_off():
    wiring = ("a", "a", "b", None)
    scene = Scene(
        cameras=tuple(
            camera(f"c{n}", 0, switch=id_, failure_probability=0.1) for n, id_ in enumerate(wiring)
        ),
        switches=(
            switch("a", 0, name="Rack", failure_probability=0.2),
            switch("b", 0, failure_probability=0.3),
            switch("idle", 0),
        ),
        areas=(Area(id="f", outline=Rectangle((4, 4)), block=(2, 2), require=Require(cameras=3)),),
    )

    def survives(failed):
        cameras = (replace(c, enabled=not failed & {c.id, c.switch}) for c in scene.cameras)
        return evaluate(replace(scene, cameras=tuple(cameras))).available

    parts, expected = (*scene.cameras, *scene.switches[:2]), 0
    for flags in product((False, True), repeat=len(parts)):
        pairs = list(zip(parts, flags, strict=True))
        chance = prod(p.failure_probability if f else 1 - p.failure_probability for p, f in pairs)
        expected += chance * survives({part.id for part, failed in pairs if failed})
    study = failures(scene)
    assert study.availability.probability == pytest.approx(expected)
    assert study.critical_switches == [id_ for id_ in "ab" if not survives({id_})] == ["a"]
    assert (study.to_dict()["critical"], study.to_dict()["critical_switches"]) == ([], ["a"])
    assert "The site cannot lose the switch Rack." in str(study)
    assert loss_table(study).rows[0][1][:2] == ("Rack", "switch, critical")


def test_drawings_and_maps_carry_switches_and_runs(tmp_path):
    document = site(switches=[{"id": "s", "name": "Rack", "position": [1, 2]}])
    document["cameras"][0] |= {"switch": "s"}
    space = ezdxf.readfile(exported(tmp_path, "a.dxf", document=document)).modelspace()
    (line,) = space.query('*[layer=="VF-CABLES"]')
    assert line.get_points("xy") == [(5, 5), (1, 5), (1, 2)]
    assert space.query('TEXT[layer=="VF-SWITCHES"]')[0].dxf.text == "Rack"
    features = json.loads(exported(tmp_path, "a.geojson", document=document).read_bytes())
    by_kind = {each["properties"]["kind"]: each for each in features["features"]}
    assert by_kind["cable"]["properties"]["length"] == 4 + 3 + 1
    assert by_kind["switch"]["geometry"] == {"type": "Point", "coordinates": [1, 2]}
    assert by_kind["switch"]["properties"]["watts"] == 12.95


@pytest.mark.parametrize("name", ["shop", "house", "hotel"])
def test_samples_are_cabled_soundly(name):
    scene = load_sample(name)
    for layout in layouts.layouts(scene):
        cabled = replace(scene, cameras=layout.cameras)
        assert all(switches_of(cabled)) and not problems_of(cabled, loads_of(cabled))
