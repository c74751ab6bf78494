"""What a design costs, as the summary and comparisons state it."""

from collections import Counter
from decimal import Decimal
from typing import NamedTuple

from viewfield.model.installation.quote import Quote, build_quote, cameras_only, is_quoted
from viewfield.model.scene import Scene


class Cost(NamedTuple):
    """`total` is of what is priced, and is None if nothing is.

    `unpriced` counts lines of the quote or, if the cost is of the `cameras_only`, cameras.
    `uncabled` counts the cameras with no cable, in a scene that has switches. `left_out` holds all
    that the total lacks, by what would tell one product from another.
    """

    total: Decimal | None
    cameras_only: bool
    unpriced: int
    uncabled: int
    left_out: Counter[object]


def priced_parts(scene: Scene) -> Quote:
    """The scene's quote, which holds only its cameras until the scene `is_quoted`."""
    return build_quote(scene) if is_quoted(scene) else cameras_only(scene)


def scene_cost(scene: Scene) -> Cost:
    quote, quoted = priced_parts(scene), is_quoted(scene)
    unpriced_ids = {id_ for line in quote.unpriced for id_ in line.ids}
    left_out: Counter[object] = Counter(
        (camera.id, camera.model, camera.resolution, camera.fov.angle, camera.motorised)
        for camera in scene.cameras
        if camera.id in unpriced_ids
    )
    left_out.update(line for line in quote.unpriced if line.kind != "camera")
    uncabled = quote.uncabled if scene.switches else []
    left_out.update(("cable", camera.id, camera.position) for camera in uncabled)
    total = quote.total if len(quote.unpriced) < len(quote.lines) else None
    unpriced = len(quote.unpriced) if quoted else len(unpriced_ids)
    return Cost(total, not quoted, unpriced, len(uncabled), left_out)


def cost_change(before: Cost, after: Cost) -> Decimal | None:
    """How much more `after` costs. It is known only if both totals leave out the same things."""
    if before.left_out != after.left_out:
        return None
    return (after.total or Decimal(0)) - (before.total or 0)
