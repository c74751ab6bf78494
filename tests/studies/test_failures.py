from itertools import combinations, product
from math import comb, prod

import pytest

from tests.model.random_scenes import Dice, SiteDice
from viewfield.model import (
    Area,
    Camera,
    Circle,
    Fragment,
    Rectangle,
    Require,
    Requirements,
    Route,
    Scene,
    Sector,
    Target,
    evaluate,
    replace,
)
from viewfield.model.studies.failures import summary
from viewfield.model.studies.failures.analysis import MAX_LISTED_PAIRS, analyse_failures
from viewfield.model.studies.failures.availability import wilson_interval
from viewfield.model.studies.failures.groups import FailureGroup
from viewfield.model.studies.failures.result import FIGURES, without_cameras
from viewfield.model.studies.timeline.run import compute_timeline


def room(count, needed, chance=0.1):
    """Every camera sees the whole floor, which needs some of them."""
    camera = Camera(id="c", position=(0, 0), fov=Sector(360, 20), failure_probability=chance)
    floor = Area(id="a", outline=Rectangle((4, 4)), block=(1, 1), require=Require(cameras=needed))
    cameras = (replace(camera, id=f"c{n}") for n in range(count))
    return Scene(cameras=tuple(cameras), areas=(floor,))


def gate():
    """Only West sees the rear of a target that passes both cameras' line of sight."""
    parts = Fragment(id="rear", start=0.48, end=0.52), Fragment(id="side", start=0.24, end=0.26)
    route = Route(points=((0, 0), (10, 0)), speed=5)
    return Scene(
        cameras=(
            Camera(id="west", name="West", position=(-5, 0), fov=Sector(90, 8)),
            Camera(id="far", position=(0, 50), fov=Sector(90, 8)),
        ),
        targets=(Target(id="car", outline=Circle(1), fragments=parts, route=route),),
        requirements=Requirements(min_etv=0.2),
    )


def demanding_scene(dice):
    """Its requirements are a little under what it achieves, or exactly that."""
    scene = dice.scene()
    cameras = [dice.camera(f"c{n}", scene.obstacles) for n in range(5)]
    cameras = [replace(c, failure_probability=dice.choice((0, 0.1, 0.3, 0.5))) for c in cameras]
    cameras[0] = replace(cameras[0], failure_probability=dice.choice((0.2, 0.2, 1)))
    cameras[1] = replace(cameras[1], enabled=dice.random() < 0.8)
    cameras[3:] = [replace(c, device=c.device and "pole") for c in cameras[3:]]
    scene = replace(scene, cameras=tuple(cameras), obstacles=scene.obstacles[:2])
    result = evaluate(scene)

    def under(figure):
        return (figure or 0) * dice.choice((0.2, 0.4, 0.6, 0.8, 1))

    def demanding(area):
        share = result.areas[area.id].required_share or 0
        # Some private areas fall short, so that a failure can mend them.
        share = min(share + 0.01, 1) if area.private and dice.random() < 0.5 else under(share)
        return replace(area, require=replace(area.requirement, share=share))

    areas = [demanding(area) if area.requirement else area for area in scene.areas]
    keys = "min_etv", "min_target_etv", "min_coverage", "min_aqm"
    figures = result.etv, result.lowest_etv, result.total.coverage, result.total.aqm
    needs = {k: under(f) for k, f in dice.sample(list(zip(keys, figures, strict=True)), 2)}
    return replace(scene, areas=tuple(areas), requirements=Requirements(**needs))


@pytest.mark.parametrize(
    ("dice", "seed"), [*product([Dice], range(16)), *product([SiteDice], range(40))]
)
def test_everything_agrees_with_switching_cameras_off(dice, seed):
    scene = demanding_scene(dice(seed))
    whole = evaluate(scene)
    found = analyse_failures(whole)
    working = [c for c in scene.cameras if c.enabled]
    units = {c.id: [h for h in working if h is c or h.device == c.device != ""] for c in working}
    chances = {heads[0].id: max(h.failure_probability for h in heads) for heads in units.values()}
    results, probability = {}, 0
    for off, odds in outcomes(chances):
        if odds or len(off) <= 2:
            results[off] = evaluate(without_cameras(scene, [h.id for n in off for h in units[n]]))
            probability += odds * results[off].available
    assert found.availability == (pytest.approx(probability), None, None)
    sound = [id_ for id_ in chances if whole.available and results[id_,].available]
    assert found.critical == [n for n in units if whole.available and units[n][0].id not in sound]
    assert found.pairs == [pair for pair in combinations(sound, 2) if not results[pair].available]
    assert found.pair_count == len(found.pairs)
    assert sorted(id_ for id_, _ in summary.loss_table(found).rows) == list(chances)
    for id_, heads in units.items():
        loss, rest = found.losses[id_], results[heads[0].id,]
        assert loss.available == rest.available
        assert loss.fragments == fragments_seen(whole) - fragments_seen(rest)
        figures = {key: headline.read(rest) for key, headline in FIGURES.items()}
        assert loss.figures == pytest.approx(figures, abs=1e-6)
        assert loss.blocks == blocks_seen(whole) - blocks_seen(rest)
        assert loss.segments == segments_seen(whole) - segments_seen(rest)
        same = watched(rest) == watched(whole) and abs(rest.etv - whole.etv) < 1e-7
        assert loss.adds_nothing == (same and not loss.segments and not loss.fragments)
        assert {(c.key, c.subject): c.actual for c in loss.broken} == pytest.approx(
            newly_unmet(whole, rest), abs=1e-6
        )
    for pair, broken in zip(found.pairs, found.pair_breaks, strict=True):
        assert {(c.key, c.subject) for c in broken} == set(newly_unmet(whole, results[pair]))


def outcomes(chances):
    """Yield every set of failures, with its probability."""
    for states in product((False, True), repeat=len(chances)):
        off = tuple(id_ for id_, failed in zip(chances, states, strict=True) if failed)
        yield off, prod(p if id_ in off else 1 - p for id_, p in chances.items())


def test_a_camera_that_sees_only_heads_is_no_spare_for_the_door_camera():
    faces = Require(facing=180, max_side=45, max_down=30)
    door = Camera(id="door", position=(-6, 0), fov=Sector(90, 20))
    scene = Scene(
        cameras=(door, replace(door, id="above", position=(0, 0), fov=Sector(360, 20))),
        areas=(Area(id="mat", outline=Rectangle((1, 1)), view_height=1.6, require=faces),),
    )
    assert analyse_failures(evaluate(scene)).critical == ["door"]


def test_losing_the_camera_that_sees_a_private_area_mends_it():
    scene = room(2, 1)
    garden = replace(scene.areas[0], id="garden", private=True, masked=("c0",))
    found = analyse_failures(evaluate(replace(scene, areas=(*scene.areas, garden))))
    assert str(found).startswith("The requirements are not met, but would be without c1.")
    assert found.availability.probability == pytest.approx(0.9 * 0.1)
    assert [cells[1] for _, cells in summary.loss_table(found).rows] == ["adds nothing", "at fault"]


def test_the_heads_of_a_unit_fail_as_one():
    scene = room(3, 1)
    scene = replace(scene, cameras=tuple(replace(c, device="Mast") for c in scene.cameras))
    found = analyse_failures(evaluate(scene))
    assert found.critical == found.to_dict()["groups"]["c0"] == ["c0", "c1", "c2"]
    assert str(found) == "Mast (3 heads) must not fail. Available with probability 90.0% (exact)."


def test_a_group_of_several_devices_takes_them_all():
    scene, supply = room(3, 2), FailureGroup("supply", "Supply", ("c0", "c1"), 0.2)
    found = analyse_failures(evaluate(scene), shared=[supply])
    assert (found.critical, found.pair_count) == ([], 3)
    assert str(found).startswith("Supply must not fail.")
    assert found.availability.probability == pytest.approx(0.8 * (0.9**3 + 3 * 0.1 * 0.9**2))


def watched(result):
    return [result.areas[area.id] for area in result.scene.areas if not area.private]


def fragments_seen(result):
    return sum(bool(f.cameras) for t in result.targets.values() for f in t.fragments.values())


def newly_unmet(before, after):
    pairs = zip(before.checks, after.checks, strict=True)
    return {(now.key, now.subject): now.actual for was, now in pairs if was.met and not now.met}


def test_a_critical_camera_whose_figures_do_not_move_names_what_breaks():
    found = analyse_failures(evaluate(room(2, needed=2)))
    _, cells = summary.loss_table(found).rows[0]
    assert cells[:7] == ("c0", "critical", "“a seen by 2 cameras”", 0, 0, 0, 0)
    _, cells = summary.broken_table(found).rows[0]
    assert cells == ("c0", "a seen by 2 cameras", 1, 0, "100.0 points short")
    _, cells = summary.pair_table(analyse_failures(evaluate(room(3, needed=2)))).rows[0]
    assert cells == ("c0", "c1", "“a seen by 2 cameras”")


def blocks_seen(result):
    return sum(sum(area.level_blocks) for area in watched(result))


def segments_seen(result):
    return sum((target.nu > 0).sum() for target in result.targets.values())


@pytest.mark.parametrize(("count", "exact"), [(12, True), (13, False), (40, False)])
def test_availability_is_binomial_when_any_cameras_will_do(count, exact):
    truth = sum(comb(count, k) * 0.1**k * 0.9 ** (count - k) for k in range(3))
    result = evaluate(room(count, count - 2))
    found = analyse_failures(result).availability
    if exact:
        assert found == (pytest.approx(truth), None, None)
    else:
        assert found.probability == pytest.approx(truth, abs=0.012)
        assert found.interval[0] < found.probability < found.interval[1]
        assert (
            found
            == analyse_failures(result).availability
            != analyse_failures(result, seed=1).availability
        )


@pytest.mark.parametrize("hits", [0, 1, 81, 200])
def test_the_interval_ends_where_the_score_test_rejects(hits):
    low, high = wilson_interval(hits / 200, 200)
    assert low <= hits / 200 <= high and low < high
    for end in (low, high):
        assert (hits / 200 - end) ** 2 == pytest.approx(1.959964**2 * end * (1 - end) / 200)


def test_pairs_are_all_counted_but_not_all_listed():
    found = analyse_failures(evaluate(room(50, 49, 0)))
    assert (found.pair_count, len(found.pairs), found.critical) == (
        comb(50, 2),
        MAX_LISTED_PAIRS,
        [],
    )
    assert "The first 1,000 are listed" in summary.pair_summary(found)


@pytest.mark.parametrize(
    ("scene", "availability", "words"),
    [
        (Scene(), None, "No camera is switched on"),
        (replace(room(2, 1), areas=()), None, "no requirements"),
        (room(20, 21), 0, "not met even with every camera"),
        (replace(room(2, 1), requirements=Requirements(min_etv=0)), 0, "not met even"),
        (room(4, 1), pytest.approx(0.9999), "probability 99.99"),
    ],
)
def test_plain_words(scene, availability, words):
    found = analyse_failures(evaluate(scene))
    assert (found.critical, found.to_dict()["availability"]) == ([], availability)
    assert words in str(found)


def test_the_only_camera_to_see_a_fragment_must_not_fail():
    found = compute_timeline(gate(), 0.5)
    assert [one.cameras for one in summary.cameras_by_fragment(found)] == [["west"], []]
    assert summary.fragment_camera_summary(found).startswith("West must not fail")
