"""The optimisers' shortcut gives the evaluator's figure, on scenes with everything in them."""

import pytest

from tests.model.random_scenes import Dice
from viewfield.model import evaluate, replace
from viewfield.model.planning.aim.ground import FINE, ground_of
from viewfield.model.planning.aim.options import figure_of
from viewfield.model.planning.aim.poses import Poses, sectors_of
from viewfield.model.planning.aim.search import Search
from viewfield.model.planning.watch import UNWATCHED


def some_poses(camera):
    return Poses(sectors_of(camera, 7).headings, (20.0, 65.0))


@pytest.mark.parametrize("objective", ["aqm", "coverage", "etv"])
def test_any_layout_is_worth_what_the_evaluator_says(objective):
    seen = 0
    for seed in range(20, 40):
        dice = Dice(seed)
        start = evaluate(scene := dice.scene())
        free = [camera for camera in scene.cameras if camera.enabled][seed % 2 :]
        if figure_of(start, objective) is None:
            continue
        search = Search(start, free, objective, UNWATCHED)
        layout = search.layout(ground_of(start, objective, FINE), some_poses)
        for number, choices in enumerate(layout.free):
            pose, gains = dice.randrange(choices.count), layout.lift(number)
            promised = layout.value + gains[pose]
            layout.put(number, pose)
            assert layout.value == pytest.approx(promised)
        posed = {c.camera.id: c.posed(p) for c, p in zip(layout.free, layout.poses, strict=True)}
        after = evaluate(replace(scene, cameras=tuple(posed.get(c.id, c) for c in scene.cameras)))
        slack = 0.004 if objective == "etv" else 1e-9
        assert layout.value == pytest.approx(figure_of(after, objective), abs=slack), seed
        seen += layout.value > 0
    assert seen >= 5
