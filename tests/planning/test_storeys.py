"""The optimisers, the generators and the simulation treat each storey as a place of its own."""

import pytest

from tests.model.buildings import BUILDING, STOREYS
from viewfield.model import (
    Obstacle,
    Rectangle,
    Simulation,
    aim,
    evaluate,
    load_sample,
    place,
    replace,
    scatter,
    simulate,
)
from viewfield.model.pan_tilt.simulation import simulate_run


def test_aiming_changes_nothing_but_aims():
    aimed = aim(BUILDING, objective="coverage")
    assert (aimed.before, aimed.after) == (0, 0.75)
    assert evaluate(aimed.scene).total.coverage == 0.75
    turned_back = tuple(replace(camera, heading=180) for camera in aimed.scene.cameras)
    assert replace(aimed.scene, cameras=turned_back) == BUILDING


def test_placing_puts_cameras_on_the_storeys_that_need_them():
    placed = place(BUILDING, "above", spacing=2)
    added = [placed.scene.items[id_] for id_ in placed.added]
    assert sorted(camera.storey for camera in added) == ["g", "g", "u"]
    assert placed.met
    assert evaluate(placed.scene).available
    assert placed.points.real.max() < 11


def test_scattering_fills_the_storey_of_its_area_and_minds_no_other():
    slab = Obstacle(id="slab", outline=Rectangle((40, 40)))
    scene = scatter(replace(BUILDING, obstacles=(slab,)), BUILDING.cameras[0], 3, area="loft")
    assert [camera.storey for camera in scene.cameras[2:]] == ["u"] * 3
    assert scatter(BUILDING, BUILDING.cameras[1], 1, area="hall").cameras[-1].storey == "g"


@pytest.fixture
def square():
    return replace(load_sample("active-cameras"), simulation=Simulation(duration=8))


def upstairs(scene, *lists):
    moved = {name: tuple(replace(i, storey="u") for i in getattr(scene, name)) for name in lists}
    return replace(scene, storeys=STOREYS, **moved)


def test_cameras_detect_nobody_on_another_storey(square):
    assert simulate(upstairs(square, "entrances"), "fixed", runs=1).missed == 1


def test_a_run_upstairs_is_shown_upstairs_as_it_would_be_alone(square):
    alone = simulate_run(square, "paper").at(5)
    moment = simulate_run(upstairs(square, "entrances", "cameras", "obstacles"), "paper").at(5)
    assert len(alone.points) > 0 == len(moment.on("g").points)
    assert moment.on("u").points == pytest.approx(alone.points)
    assert [c.position for c in moment.cameras] == [c.position for c in alone.cameras]
    assert moment.detected == alone.detected


def test_a_custom_method_is_given_the_building_as_it_stands():
    def east(scene, cameras, score, random):
        assert (scene, cameras) == (BUILDING, BUILDING.cameras)
        return {camera.id: 0 for camera in cameras}

    assert aim(BUILDING, east, objective="coverage").after == 0.75
