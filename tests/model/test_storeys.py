"""A building has the figures of its storeys judged apart, however it is evaluated."""

import pytest

from tests.model.random_scenes import SiteDice, moved
from tests.model.test_cases import assert_agrees
from viewfield.model import (
    Area,
    Camera,
    Circle,
    Entrance,
    Flow,
    Line,
    Obstacle,
    Require,
    Requirements,
    Route,
    Scene,
    SceneError,
    Sector,
    Settings,
    Storey,
    evaluate,
    replace,
)
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.scene.items import with_items
from viewfield.model.scene.storeys import flatten_storeys

STOREYS = (Storey(id="ground"), Storey(id="upper", elevation=3))


def building(seed):
    """One random scene above another."""
    lower, upper = SiteDice(seed).scene(), SiteDice(seed + 100).scene()
    upper = replace(upper, settings=lower.settings)
    ids = {id_: f"up-{id_}" for id_ in upper.items}
    above = [replace(i.relinked(ids), id=ids[i.id], storey="upper") for i in upper.items.values()]
    whole = with_items(replace(lower, storeys=STOREYS), above)
    short = [replace(c, fov=replace(c.fov, range=min(c.fov.range, 99))) for c in whole.cameras]
    return with_items(replace(whole, requirements=Requirements(min_aqm=0.1)), short)


@pytest.mark.parametrize("seed", range(6))
def test_each_storey_is_judged_as_if_it_stood_alone(seed):
    scene = building(seed)
    result = evaluate(scene)
    for storey in ("", "upper"):
        items = [replace(item, storey="") for item in scene.items.values() if item.storey == storey]
        alone = evaluate(with_items(Scene(settings=scene.settings), items))
        parts = {key: alone.to_dict(detail=True)[key] for key in ("targets", "areas", "cameras")}
        assert_agrees(parts, result.to_dict(detail=True), tolerance=1e-12)
    covered = sum(part.total.covered_area for part in result.storeys.values())
    assert result.total.covered_area == pytest.approx(covered)


@pytest.mark.parametrize("seed", range(4))
def test_incremental_equals_fresh_and_leaves_the_other_storey_alone(seed):
    dice, scene = SiteDice(seed), building(seed)
    result = evaluate_unchecked(scene)
    for time in range(12):
        item = dice.choice(list(scene.items.values()))
        edits = [moved(item, 0.7), replace(item, storey="" if item.storey else "upper")]
        if item.kind == "target":
            edits.append(
                replace(item, route=None if item.route else Route(points=((0, 0), (9, 2)), speed=1))
            )
        edited = dice.choice(edits)
        scene, before = with_items(scene, [edited]), result
        result = evaluate_unchecked(scene, before, time)
        fresh = evaluate_unchecked(scene, None, time)
        assert_agrees(fresh.to_dict(detail=True), result.to_dict(detail=True), tolerance=1e-9)
        if item.storey == edited.storey == "upper" and not before.site.routes:
            assert result.on("ground") is before.on("ground")


def test_storeys_flatten_storeys_keep_their_figures_and_can_be_put_back():
    scene = building(3)
    flat = flatten_storeys(scene)
    assert_agrees(evaluate(scene).to_dict(), evaluate(flat.scene).to_dict())
    for camera, laid_out in zip(scene.cameras, flat.scene.cameras, strict=True):
        back = flat.put_back(laid_out)
        assert back.storey == scene.storey_of(camera) and back.point == pytest.approx(camera.point)


@pytest.mark.parametrize(
    "parts, message",
    [
        (
            {"cameras": [Camera(id="c", position=(0, 0), fov=Sector(90, 9), storey="roof")]},
            'camera "c": storey: "roof" is not the id of any storey',
        ),
        ({"storeys": STOREYS * 2}, 'storey "ground": id: another storey has the same id'),
        ({"storeys": [Storey(id=str(n)) for n in range(201)]}, "201 storeys, but the limit is 200"),
        (
            {
                "entrances": [
                    Entrance(id="a", flows=(Flow(to="b"),)),
                    Entrance(id="b", storey="upper"),
                ]
            },
            'entrance "a": flows: "b" is on another storey',
        ),
    ],
)
def test_bad_storeys_are_refused_by_name(parts, message):
    with pytest.raises(SceneError, match=message):
        evaluate(Scene(**{"storeys": STOREYS, **parts}))


def test_darkness_is_given_as_the_reason_on_any_storey():
    camera = Camera(id="c", position=(0, 0), fov=Sector(90, 20), night_range=2, storey="upper")
    hall = Area(id="a", position=(9, 0), outline=Circle(1), require=Require(), storey="upper")
    wall = Obstacle(id="below", outline=Line(((4, -9), (4, 9))))
    parts = {"cameras": [camera], "areas": [hall], "obstacles": [wall]}
    result = evaluate(Scene(storeys=STOREYS, settings=Settings(night=True), **parts))
    assert "dark" in result.reason(result.checks[0])
