"""The handles that edit a target's route."""

from functools import partial
from itertools import pairwise

from viewfield.model.editing import routes
from viewfield.model.editing.handles.base import (
    MAX_VERTEX_HANDLES,
    MIN_INSERT_EDGE,
    Handle,
)
from viewfield.model.geometry import as_points
from viewfield.model.scene import Target


def route_handles(target: Target, pixel: float) -> list[Handle]:
    """The handles that move, insert and remove the stops of a route.

    `target` must be the stored one, which has the route, and not its pose at some time.
    """

    def place_stop(number: int, insert: bool, point: complex, _constrain: bool) -> list[Target]:
        return [routes.with_stop(target, number, point, insert)]

    points = as_points(target.route.points if target.route else ()).tolist()[:MAX_VERTEX_HANDLES]
    handles = []
    for number, point in enumerate(points):
        remove = partial(routes.with_stop, target, number, None)
        handles.append(
            Handle(
                "vertex", point, partial(place_stop, number, False), remove=remove, on_route=True
            )
        )
    for number, (start, end) in enumerate(pairwise(points), 1):
        if abs(end - start) > MIN_INSERT_EDGE * pixel:
            handles.append(
                Handle(
                    "insert", (start + end) / 2, partial(place_stop, number, True), on_route=True
                )
            )
    return handles
