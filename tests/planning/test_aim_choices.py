"""The optimisers' shortcut gives the evaluator's figure, on scenes with everything in them."""

import pytest

from tests.model.random_scenes import Dice
from viewfield.model import evaluate, replace
from viewfield.model.planning.aim.objective import FINE, sample_objective
from viewfield.model.planning.aim.options import objective_value
from viewfield.model.planning.aim.poses import Poses, sector_poses
from viewfield.model.planning.aim.search import Search
from viewfield.model.planning.watch import UNWATCHED


def some_poses(camera):
    return Poses(sector_poses(camera, 7).headings, (20.0, 65.0))


@pytest.mark.parametrize("objective", ["aqm", "coverage", "etv"])
def test_any_layout_is_worth_what_the_evaluator_says(objective):
    seen = 0
    for seed in range(20, 40):
        dice = Dice(seed)
        start = evaluate(scene := dice.scene())
        free = [camera for camera in scene.cameras if camera.enabled][seed % 2 :]
        if objective_value(start, objective) is None:
            continue
        search = Search(start, free, objective, UNWATCHED)
        layout = search.layout(sample_objective(start, objective, FINE), some_poses)
        for number, pose_table in enumerate(layout.free):
            pose, gains = dice.randrange(pose_table.count), layout.take_out(number)
            promised = layout.value + gains[pose]
            layout.put_back(number, pose)
            assert layout.value == pytest.approx(promised)
        posed = {c.camera.id: c.posed(p) for c, p in zip(layout.free, layout.poses, strict=True)}
        after = evaluate(replace(scene, cameras=tuple(posed.get(c.id, c) for c in scene.cameras)))
        slack = 0.004 if objective == "etv" else 1e-9
        assert layout.value == pytest.approx(objective_value(after, objective), abs=slack), seed
        seen += layout.value > 0
    assert seen >= 5
