"""What one storey's plan shows of the cables: its stretches of them, its risers and its trenches."""

from collections.abc import Sequence
from typing import NamedTuple

from viewfield.model.geometry import Points, distances_along
from viewfield.model.installation.cabling import Cable, Run
from viewfield.model.installation.routing import trenches
from viewfield.model.scene import Scene


class Wiring(NamedTuple):
    """`runs` are the cameras' and `links` the switches'. `risers` has the words for each place."""

    runs: Sequence[Points]
    links: Sequence[Points]
    risers: dict[complex, str]
    trenches: Sequence[Points]

    @property
    def trench_length(self) -> float:
        return float(sum(distances_along(trench)[-1] for trench in self.trenches))


def wiring_on(scene: Scene, storey: str, cables: Sequence[Cable]) -> Wiring:
    names = {each.id: each.label for each in scene.storeys}
    runs: list[Points] = []
    links: list[Points] = []
    laid, risers = [], dict[complex, dict[str, None]]()
    for cable in cables:
        points = cable.points_on(scene, storey)
        here, there = scene.storey_of(cable.start), scene.storey_of(cable.switch)
        if len(points) > 1:
            (runs if isinstance(cable, Run) else links).append(points)
            # A run that nobody has routed says only how long it is, and not where to dig.
            if cable.camera.cable if isinstance(cable, Run) else True:
                laid.append(points)
            if here != there:
                to = f"To {cable.switch.label}, {names[there]}"
                words = to if here == storey else f"Riser from {names[here]}"
                risers.setdefault(complex(cable.points[cable.riser]), {})[words] = None
    tags = {point: "; ".join(words) for point, words in risers.items()}
    return Wiring(runs, links, tags, trenches(scene, laid))
