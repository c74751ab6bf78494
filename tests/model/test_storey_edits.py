"""Adding, ordering, removing and lining up storeys."""

import pytest

from tests.model.buildings import BUILDING
from viewfield.model import (
    Alternative,
    Entrance,
    Flow,
    SavedView,
    Scene,
    SceneError,
    evaluate,
    load_sample,
    replace,
)
from viewfield.model.editing import storeys
from viewfield.model.formats.scene_file import validated
from viewfield.model.scene import items, layouts

FULL = replace(
    BUILDING,
    layout="A",
    alternatives=(Alternative(name="A"), Alternative(name="B", cameras=BUILDING.cameras)),
    views=(SavedView(frame=(0, 0, 1, 1)), SavedView(frame=(0, 0, 2, 2), storey="u")),
)


def test_a_plain_scene_keeps_its_objects_on_the_first_of_two_storeys():
    scene = storeys.with_storey_added(Scene(cameras=BUILDING.cameras[:1]))
    assert [(s.name, s.elevation) for s in scene.storeys] == [("Storey 1", 0), ("Storey 2", 3)]
    assert scene.storey_of(scene.cameras[0]) == scene.storeys[0].id


def test_reordering_moves_no_object_to_another_storey():
    swapped = validated(storeys.with_storey_raised(FULL, "g"))
    assert [(s.id, s.elevation) for s in swapped.storeys] == [("u", 0), ("g", 3.2)]
    for values in (swapped.cameras, swapped.areas, swapped.views, swapped.alternatives[1].cameras):
        assert [value.storey for value in values] == ["g", "u"]


def test_removing_a_storey_takes_its_views_and_its_cameras_in_every_layout():
    scene = validated(storeys.without_storey(FULL, "g"))
    assert list(scene.items) == ["above", "loft"]
    assert [camera.id for camera in scene.alternatives[1].cameras] == ["above"]
    assert scene.views == FULL.views[1:]
    with pytest.raises(SceneError, match="only storey"):
        storeys.without_storey(scene, "u")


def test_each_storey_alone_is_a_valid_scene():
    for part in evaluate(FULL).storeys.values():
        assert len(validated(part.scene).views) == 1


def test_a_copy_has_the_figures_of_its_original():
    scene = storeys.with_storey_copied(load_sample("hotel"), "first")
    _, original, copy = evaluate(scene).storeys.values()
    assert copy.total == original.total
    assert scene.storeys[-1].elevation == 6.8


def test_a_flow_ends_when_one_of_its_entrances_changes_storey():
    way_in = Entrance(id="in", flows=(Flow(to="out"),))
    scene = replace(BUILDING, entrances=(way_in, Entrance(id="out", position=(3, 3))))
    assert not validated(storeys.with_items_moved_to(scene, ["out"], "u")).has_flows
    assert validated(storeys.with_items_moved_to(scene, ["in", "out"], "u")).has_flows


def test_lining_up_turns_and_moves_one_storey_without_scaling_it():
    scene = storeys.lined_up(FULL, "u", (0, 10), (20 - 1j, 20 + 11j))
    for camera in (scene.items["above"], scene.alternatives[1].cameras[1]):
        assert (camera.point, camera.heading) == (pytest.approx(17 + 0.1j), -90)
    assert scene.items["loft"].outline == FULL.items["loft"].outline
    assert scene.items["below"] == FULL.items["below"]


def test_a_new_camera_goes_upstairs_though_another_layout_has_its_id_downstairs():
    below = BUILDING.cameras[0]
    before = items.without_items(layouts.with_layout_copied(BUILDING), [below.id])
    added = storeys.with_new_items_on("u", before, items.with_items(before, [below]))
    assert added.items[below.id].storey == "u"
    switched = storeys.with_new_items_on("u", added, layouts.with_next_layout(added))
    assert switched.cameras == BUILDING.cameras
