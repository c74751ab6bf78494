"""At which instants the guarded areas hold, with far fewer walks than there are instants."""

from collections.abc import Sequence

from msgspec.structs import replace

from viewfield.model.evaluation.evaluator import evaluate_unchecked, with_walks_found
from viewfield.model.progress import Progress
from viewfield.model.scene import Requirements, Scene
from viewfield.model.scene.motion import scene_at

# So many instants are cleared at once, at most.
_LONGEST_PERIOD = 32


def guarded_at(scene: Scene, times: Sequence[float], progress: Progress) -> list[bool]:
    """A target can only hide a walker. So a whole period holds if it does with the targets standing
    at all its instants at once, and none holds if the areas fail with the moving ones gone.
    """
    areas = tuple(replace(a, require=None, private=False, masked=()) for a in scene.guarded_areas)
    scene = replace(scene, areas=areas, requirements=Requirements())
    moving = {target.id for target in scene.targets if target.route}
    still = tuple(target for target in scene.targets if target.id not in moving)

    def holds(period: Sequence[float]) -> bool:
        poses = (target for time in period for target in scene_at(scene, time).targets)
        copies = [
            replace(target, id=f"{target.id}\0{number}", segments=4, fragments=())
            for number, target in enumerate(dict.fromkeys(t for t in poses if t.id in moving))
        ]
        result = evaluate_unchecked(replace(scene, targets=(*still, *copies)))
        return bool(with_walks_found(result, lambda _: progress(0)).available)

    def judged(period: Sequence[float]) -> list[bool]:
        is_held, half = len(period) <= _LONGEST_PERIOD and holds(period), len(period) // 2
        if is_held or not half:
            return [is_held] * len(period)
        return judged(period[:half]) + judged(period[half:])

    is_ever_held = holds([])
    if is_ever_held and scene.settings.targets_occlude:
        return judged(times)
    return [is_ever_held] * len(times)
