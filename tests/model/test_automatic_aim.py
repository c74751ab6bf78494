"""One click gives a camera whose job holds on site. The search for problems is the judge."""

import random

import pytest

from viewfield.model import evaluate, replace
from viewfield.model.building.mounts import holders_in
from viewfield.model.coverage.jobs import EU_PLATES, IDENTIFY, OBSERVE
from viewfield.model.editing.cameras.mounting import mounted
from viewfield.model.editing.cameras.pointing import aimed_at
from viewfield.model.editing.cameras.spacing import Row, laid
from viewfield.model.editing.jobs import with_job
from viewfield.model.equipment.camera_models import GENERIC_MODELS, camera_to_mount
from viewfield.model.geometry import as_pair, direction
from viewfield.model.scene import Area, Line, Obstacle, Rectangle, Scene
from viewfield.model.scene.items import with_value

MODELS = {model.name.removeprefix("Generic "): model for model in GENERIC_MODELS}
SEEDS = range(40)


def site(size, middle, area_size, job, turn=0, ceiling=None, height=None):
    """A box of walls with a corner at the origin, and an area whose subjects face along −x."""
    corners = (0, 0), (size[0], 0), size, (0, size[1]), (0, 0)
    walls = Obstacle(id="walls", outline=Line(corners), rotation=turn, height=height)
    position = as_pair(middle * direction(turn))
    area = Area(id="job", outline=Rectangle(area_size), position=position, rotation=turn)
    scene = with_job(Scene(obstacles=(walls,), areas=(area,)), ["job"], job)
    key, value = ("share", 0.9) if job is OBSERVE else ("facing", 180.0)
    scene = with_value(scene, ("areas", 0, "require", key), value)
    return with_value(scene, ("settings", "ceiling"), ceiling)


def room(seed):
    rng = random.Random(seed)
    size, turn = (rng.uniform(3, 12), rng.uniform(3, 10)), rng.uniform(0, 360)
    ceiling = rng.choice([None, 2.4, 2.7, 3.2])
    scene = site(size, complex(*size) / 2, size, OBSERVE, turn, ceiling)
    return scene, rng.choice(["dome", "8 MP, 2.8 mm"]), (0.15 + 0.12j) * direction(turn)


def door(seed):
    rng = random.Random(seed)
    depth, turn = rng.uniform(3.5, 12), rng.uniform(0, 360)
    model = rng.choice(["bullet", "4 MP, 2.8-12 mm", "dome" if depth < 5 else "bullet"])
    ceiling = rng.choice([None, 2.4, 2.7])
    scene = site((depth, 8), depth - 0.7 + 4j, (1.2, 1.4), IDENTIFY, turn, ceiling)
    return scene, model, complex(0.15, 4 + rng.uniform(-0.2, 0.2) * depth) * direction(turn)


def gate(seed):
    rng = random.Random(seed)
    depth, turn = rng.uniform(9, 28), rng.uniform(0, 360)
    model = rng.choice(["bullet", "plate camera, 8-32 mm", "plate camera, 5-50 mm"])
    lane, fence = (3, rng.uniform(2.5, 4)), rng.choice([None, 2.0, 2.5])
    scene = site((depth, 20), depth - 2 + 10j, lane, EU_PLATES, turn, height=fence)
    return scene, model, complex(0.15, 10 + rng.uniform(-0.12, 0.12) * depth) * direction(turn)


def clicked(scene, model, point):
    return mounted(camera_to_mount(MODELS[model], scene), evaluate(scene), point, 0.4)


def assert_green(scene, *cameras):
    result = evaluate(replace(scene, cameras=cameras))
    assert result.available
    assert [problem.message for problem in result.problems] == []


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("case", [room, door, gate])
def test_one_click_does_the_job_from_the_wall(case, seed):
    scene, model, point = case(seed)
    camera, serves = clicked(scene, model, point)
    assert_green(scene, camera)
    assert serves.id == "job"
    assert holders_in(replace(scene, cameras=(camera,))) == {camera.id: "wall"}


@pytest.mark.parametrize("seed", SEEDS[:10])
@pytest.mark.parametrize("case", [room, door, gate])
def test_aim_at_mends_a_camera_that_was_knocked(case, seed):
    scene, model, point = case(seed)
    camera = clicked(scene, model, point).camera
    knocked = replace(camera, heading=camera.heading + 50, fov=camera.fov.aimed(70))
    assert_green(scene, aimed_at(knocked, scene.areas[0], evaluate(scene).site))


@pytest.mark.parametrize("seed", SEEDS[:10])
def test_cameras_spaced_round_a_room_do_its_job(seed):
    scene, model, point = room(seed)
    row, like = Row(scene.obstacles[0], point, 4), camera_to_mount(MODELS[model], scene)
    assert_green(scene, *laid(row, [like], scene, evaluate(scene).site).cameras)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("model", ["4 MP, 6 mm", "bullet"])
def test_it_looks_away_from_a_private_area_beside_the_job(model, side):
    scene = site((8, 20), 7.3 + 10j, (1.2, 1.4), IDENTIFY)
    private = Area(id="desk", outline=Rectangle((2, 2)), position=(6, 10 + 3 * side), private=True)
    scene = replace(scene, areas=(*scene.areas, private))
    assert_green(scene, clicked(scene, model, 0.15 + 10j).camera)


def test_a_second_camera_is_aimed_at_what_the_first_leaves():
    scene = site((16, 8), 8 + 4j, (16, 8), OBSERVE)
    for point in (0.15 + 0.12j, 15.85 + 7.88j):
        scene = replace(scene, cameras=(*scene.cameras, clicked(scene, "4 MP, 4 mm", point).camera))
    assert_green(scene, *scene.cameras)
