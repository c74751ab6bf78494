from itertools import count, product

import numpy as np
import pytest

from viewfield.model import (
    Area,
    Camera,
    Circle,
    Frustum,
    Line,
    Obstacle,
    Rectangle,
    Route,
    Scene,
    SceneError,
    Sector,
    Target,
    Triangle,
    evaluate,
    replace,
)
from viewfield.model.equipment.aim_limits import within_pan_limits
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.experiments.quality import paper_field
from viewfield.model.planning.aim import best as aim_best
from viewfield.model.planning.aim.objective import sample_objective
from viewfield.model.planning.aim.options import objective_value
from viewfield.model.planning.aim.paper import next_generation
from viewfield.model.planning.aim.poses import sector_poses
from viewfield.model.planning.aim.search import Search
from viewfield.model.planning.aiming import METHODS, AimOptions, aim_cameras
from viewfield.model.planning.comparison import compare_methods, comparison_table
from viewfield.model.planning.watch import UNWATCHED, Watch

FLOOR = Area(id="floor", outline=Rectangle((20, 12)), position=(10, 6), block=(0.7, 0.7))
WALL = Obstacle(id="wall", outline=Line(((9, 0), (9, 7))))
QUICK = AimOptions(chromosomes=10, generations=8)


@pytest.fixture(autouse=True)
def short_annealing(monkeypatch):
    monkeypatch.setattr(aim_best, "_MAX_DRAWS_PER_CAMERA", 150)


def camera(id_, x, y, heading=180, fov=Triangle(60, 11), **more):  # noqa: B008
    return Camera(id=id_, position=(x, y), heading=heading, fov=fov, **more)


def yard(*cameras):
    cameras = cameras or (camera("a", 2, 3.1), camera("b", 5, 9.2, 100), camera("c", 13, 5, 170))
    van = Target(id="van", outline=Rectangle((3, 1.5)), position=(14, 9))
    return Scene(cameras=cameras, obstacles=(WALL,), targets=(van,), areas=(FLOOR,))


def turned(scene, turns):
    pairs = zip(scene.cameras, turns, strict=True)
    return replace(scene, cameras=tuple(replace(c, heading=c.heading + t) for c, t in pairs))


def aqm(scene):
    return evaluate(scene).total.aqm


@pytest.mark.parametrize("objective", ["aqm", "coverage", "etv"])
def test_figures_are_the_evaluators_and_best_leads(objective):
    scene = yard()
    found = dict(compare_methods(scene, replace(QUICK, objective=objective)))
    for aimed in found.values():
        assert aimed.before == objective_value(evaluate(scene), objective)
        assert aimed.after == objective_value(evaluate(aimed.scene), objective)
    assert found["best"].after >= found["pseudo-greedy"].after > found["best"].before
    assert found["genetic"].after > found["genetic"].before
    table = comparison_table(list(found.items()), objective)
    assert [key for key, _ in table.rows] == ["start", *METHODS]
    assert all(c.text(x) for _, row in table.rows for c, x in zip(table.columns, row, strict=True))


def test_greedy_gives_each_camera_its_own_best_sector():
    scene = yard()
    found = aim_cameras(scene, AimOptions(method="greedy", sectors=8)).scene
    for before, after in zip(scene.cameras, found.cameras, strict=True):
        most = max(aqm(turned(yard(before), [45 * n])) for n in range(8))
        assert aqm(yard(after)) == pytest.approx(most)


def test_pseudo_greedy_is_algorithm_2():
    scene, turns, passes, before = yard(), [0, 0, 0], 0, None
    while turns != before and passes < 3:
        before, passes = list(turns), passes + 1
        for n in range(3):
            tried = ([*turns[:n], turn, *turns[n + 1 :]] for turn in (turns[n], *range(0, 360, 45)))
            turns = max(tried, key=lambda each: round(aqm(turned(scene, each)), 10))
    found = aim_cameras(scene, AimOptions(method="pseudo-greedy", sectors=8))
    assert (found.after, found.passes) == (pytest.approx(aqm(turned(scene, turns))), passes)


@pytest.mark.parametrize("seed", range(2))
def test_best_matches_exhaustive_search(seed):
    """Every one of 120³ layouts of three crowded cameras, from the evaluator's own grades."""
    places = np.random.default_rng(seed).uniform((3, 3), (8, 9), (3, 2)).tolist()
    scene = yard(*(camera(f"c{n}", *place) for n, place in enumerate(places)))

    start = evaluate(scene)

    def weights(one, turn):
        graded = evaluate_unchecked(turned(yard(one), [turn]), start).graded_areas["floor"]
        return np.array([0, 1, 2, 4], np.uint8)[graded.best(graded.grid.whole)[graded.roles > 0]]

    a, b, c = (np.array([weights(one, t) for t in range(0, 360, 3)]) for one in scene.cameras)
    pairs = np.maximum(b[:, None], c)
    most = max(np.maximum(row, pairs).sum(axis=2, dtype=np.uint16).max() for row in a)
    assert aim_cameras(scene).after >= most / 4 / a.shape[1] - 1e-12


@pytest.mark.parametrize("method", METHODS)
def test_cameras_keep_to_their_rules(method):
    scene = yard(
        camera("kept", 2, 3, keep_aim=True),
        camera("off", 2, 5, enabled=False),
        camera("unchosen", 2, 7),
        camera("limited", 1, 6, 100, pan_limits=(60, 130)),
        camera("mounted", 9, 1, -80),
        camera("dome", 9, 5, 180, Sector(360, 4)),
    )
    chosen = [c.id for c in scene.cameras if c.id != "unchosen"]
    *left, limited, mounted, dome = aim_cameras(
        scene, replace(QUICK, method=method), cameras=chosen
    ).scene.cameras
    assert (*left, dome) == (*scene.cameras[:3], scene.cameras[-1])
    assert within_pan_limits(limited, limited.heading)
    assert mounted.position == (9.05, 1) and mounted.heading != -80


@pytest.mark.parametrize("method", METHODS)
def test_a_camera_that_can_gain_nothing_is_left_on_its_wall(method):
    scene = yard(camera("far", 9, 3, 0, Sector(90, 0.01)))
    assert aim_cameras(scene, replace(QUICK, method=method)).scene == scene


def test_best_tunes_tilt_within_its_limits():
    def found(limits):
        scene = yard(camera("a", 1, 10, 0, Frustum(70, 15, 40, 80), tilt_limits=limits))
        return aim_cameras(scene)

    free, limited = found(None), found((55, 85))
    assert limited.scene.cameras[0].fov.tilt == 55
    fovs = (Frustum(70, 15, 40, tilt) for tilt in range(10, 50, 5))
    tried = (aqm(yard(camera("a", 1, 10, h, f))) for f, h in product(fovs, range(-60, 1, 15)))
    assert free.after >= max(tried) > limited.after > limited.before


def test_aims_where_a_target_is_at_the_time_and_keeps_its_route():
    walker = Target(id="t", outline=Circle(1), route=Route(points=((5, 0), (0, 5)), speed=1))
    scene = Scene(cameras=(camera("a", 0, 0),), targets=(walker,))
    found = aim_cameras(scene, AimOptions(objective="etv"), time=100)
    assert found.scene.targets == scene.targets
    assert found.after == evaluate(found.scene, time=100).etv
    assert found.after == pytest.approx(np.arccos(1 / 5) / np.pi, abs=0.003)


@pytest.mark.parametrize("method", ["genetic", "best"])
def test_the_seed_decides(method):
    scene = paper_field(8, 0)
    one, same, other = (
        aim_cameras(scene, replace(QUICK, method=method, seed=s)) for s in (1, 1, 2)
    )
    assert one == same and one.scene != other.scene


@pytest.mark.parametrize("method", METHODS)
def test_stop_keeps_the_best_so_far(method):
    options, shares, plotted = replace(QUICK, method=method), [], []
    asked = count()
    whole = aim_cameras(
        yard(), options, watch=Watch(shares.append, lambda: next(asked) < 0, plotted.append)
    )
    assert shares == pytest.approx(np.maximum.accumulate(shares)) and shares[-1] == 1
    assert (plotted[0], plotted[-1], whole.stopped) == (whole.before, whole.after, False)
    total = next(asked)
    for last in (0, total // 2, total - 1):
        stopped = iter([False] * last + [True]).__next__
        found = aim_cameras(yard(), options, watch=Watch(stopped=stopped))
        assert found.stopped and found.after == aqm(found.scene) >= found.before
    assert found.after > found.before


def test_a_sample_of_the_blocks_stands_for_them_all():
    scene = replace(yard(), areas=(replace(FLOOR, block=(0.05, 0.05), rotation=20),))
    start = evaluate(scene)
    sampled = sample_objective(start, "aqm", 20_000)
    layout = Search(start, [], "aqm", UNWATCHED).layout(sampled, lambda c: sector_poses(c, 1))
    assert len(sampled.weights) < start.areas["floor"].blocks / 2
    assert layout.value == pytest.approx(start.total.aqm, abs=0.005)


def test_breeding_keeps_the_fittest_and_draws_parents_by_fitness():
    population = np.arange(1000).repeat(2).reshape(-1, 2) % 2
    scores, rates = 1.0 + 2 * population[:, 0], AimOptions(crossover=0, mutation=0)
    bred = next_generation(population, scores, np.array([2, 2]), rates, np.random.default_rng(0))
    assert bred.shape == population.shape and bred[0].tolist() == [1, 1]
    assert (bred[:900, 0] == bred[:900, 1]).all()
    assert bred[:900].mean() == pytest.approx(0.75, abs=0.05)


@pytest.mark.parametrize(
    ("scene", "options", "more", "words"),
    [
        (replace(yard(), areas=()), {}, {}, "needs an area"),
        (replace(yard(), targets=()), {"objective": "etv"}, {}, "needs a target"),
        (replace(yard(), cameras=()), {}, {}, "no camera"),
        (yard(camera("a", 1, 1, keep_aim=True)), {}, {}, "keeps its aim"),
        (yard(), {}, {"cameras": ["van"]}, 'no camera "van"'),
        (yard(), {}, {"time": float("nan")}, "time"),
        (yard(), {"sectors": 0}, {}, "sectors"),
    ],
)
def test_nothing_to_do_is_explained(scene, options, more, words):
    with pytest.raises(SceneError, match=words):
        aim_cameras(scene, AimOptions(**options), **more)
