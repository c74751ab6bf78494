import numpy as np
import pytest
import shapely
from scipy.sparse.csgraph import dijkstra

from tests.active.scenes import block, passage, wall
from viewfield.model import SceneError, replace
from viewfield.model.geometry import as_xy
from viewfield.model.pan_tilt.paths import CLEARANCE, walks
from viewfield.model.pan_tilt.people import draw_arrivals
from viewfield.model.pan_tilt.simulation import simulate_run
from viewfield.model.scene import Circle, Obstacle

ROOM = wall((0, -4), (12, -4), (12, 4), (0, 4), (0, -4))


@pytest.mark.parametrize("keys", [{}, {"see_through": True}, {"height": 0.3}])
@pytest.mark.parametrize("far", [0, 5e6])
def test_the_way_round_a_block_is_the_shorter_one(keys, far):
    scene = passage(block((far + 6, 1), (2, 4), **keys), start=(far, 0), end=(far + 12, 0))
    expected = 2 * np.hypot(5 - CLEARANCE, 1 + CLEARANCE) + 2 + 2 * CLEARANCE
    assert walks(scene)[0].length == pytest.approx(expected)


def test_the_way_round_a_pillar_follows_its_tangents():
    pillar, radius = Obstacle(id="p", position=(6, 0), outline=Circle(2)), 2 + CLEARANCE
    expected = 2 * np.sqrt(36 - radius**2) + 2 * radius * np.arcsin(radius / 6)
    assert walks(passage(pillar))[0].length == pytest.approx(expected, abs=0.02)


def test_a_marking_is_walked_over():
    assert walks(passage(block((6, 0), (2, 4), height=0)))[0].length == 12


def test_entrances_work_on_walls_and_solids_and_in_doorways():
    doorway = wall((0, 0.4), (0, 4)), wall((0, -0.4), (0, -4))
    for obstacles in ([ROOM], doorway, [block((-1, 0), (2, 2))]):
        assert walks(passage(*obstacles))[0].length == pytest.approx(12)


def test_along_one_wall_people_keep_to_one_side():
    (walk,) = walks(passage(ROOM, start=(2, 4), end=(9, 4)))
    assert len(set(np.sign(walk.points[1:-1].imag - 4))) == 1


@pytest.mark.parametrize(
    ("scene", "fault"),
    [
        (passage(block((12, 0), (2, 2))), 'Entrance "out" is inside "block"'),
        (passage(ROOM, start=(-0.02, 0), end=(6, 0)), 'no way through from "in" to "out"'),
        (passage(end=(0, 0)), "same place"),
    ],
)
def test_faults_are_named(scene, fault):
    (walk,) = walks(scene)
    assert fault in walk.fault and not len(walk.points)
    with pytest.raises(SceneError, match=fault):
        simulate_run(scene, "fixed")


def test_noise_never_carries_anyone_through_a_wall():
    walls = ROOM, wall((4, -4), (4, 3)), wall((8, 4), (8, -3))
    scene = passage(*walls, noise=3)
    crowd = draw_arrivals(walks(scene), scene.simulation, np.random.default_rng(1))
    assert len(crowd) > 3
    for person in range(len(crowd)):
        times = np.linspace(crowd.arrival[person] + 0.01, crowd.departure[person] - 0.01, 2000)
        track = shapely.LineString(as_xy(crowd.positions(np.full(2000, person), times)))
        assert not any(track.intersects(one.shape.geometry) for one in walls)


def test_arrivals_speeds_and_noise_have_their_distributions():
    scene = passage(rate=200, end=(30, 0), noise=0.2)
    crowd = draw_arrivals(walks(scene), scene.simulation, np.random.default_rng(0))
    assert len(crowd) == pytest.approx(4000, abs=200)
    assert (crowd.speed.mean(), crowd.speed.std()) == pytest.approx((1.2, 0.1), abs=0.005)
    assert crowd.points[crowd.first + 8].imag.std() == pytest.approx(0.2 * 3, rel=0.05)


@pytest.mark.parametrize("seed", range(12))
def test_the_length_is_that_of_dijkstra_over_every_pair_of_corners(seed):
    rng = np.random.default_rng(seed)
    # Few blocks leave a nearly straight way, and many force a long detour.
    centres = rng.uniform((4, -7), (36, 7), (6 + 3 * seed, 2))
    sizes = rng.uniform(0.5, (2, 1 + seed / 2), centres.shape)
    blocks = [
        replace(block(tuple(centre), tuple(size)), id=f"b{number}")
        for number, (centre, size) in enumerate(zip(centres.tolist(), sizes.tolist(), strict=True))
    ]
    low, high = centres - sizes / 2 - CLEARANCE, centres + sizes / 2 + CLEARANCE
    grown = shapely.union_all(shapely.box(*low.T, *high.T))
    nodes = np.vstack([(0, 0), (40, 0), shapely.get_coordinates(grown)])
    lines = shapely.linestrings(np.stack(np.broadcast_arrays(nodes[:, None], nodes), axis=2))
    is_clear = ~shapely.intersects(grown.buffer(-1e-6, join_style="mitre"), lines)
    expected = dijkstra(shapely.length(lines) * is_clear, indices=0)[1]
    assert walks(passage(*blocks, end=(40, 0)))[0].length == pytest.approx(expected, abs=0.02)
