"""The outlines of the ready-made targets, each facing +x."""

from collections.abc import Sequence

from viewfield.model.scene.outlines import Point, Polygon

# The left half of each outline, from front to back.
# fmt: off
_PERSON = (
    (0.17, 0.03), (0.15, 0.08), (0.11, 0.11), (0.10, 0.19), (0.06, 0.25), (0.0, 0.27),
    (-0.06, 0.25), (-0.11, 0.18), (-0.13, 0.08),
)
_CAR = (
    (2.25, 0.34), (2.19, 0.60), (2.05, 0.79), (1.80, 0.88), (1.40, 0.90),
    # A wing mirror on its stalk.
    (0.75, 0.90), (0.75, 0.94), (0.80, 0.96), (0.77, 1.07), (0.70, 1.11), (0.63, 1.10),
    (0.64, 0.96), (0.69, 0.94), (0.69, 0.90),
    (-1.55, 0.90), (-1.95, 0.85), (-2.16, 0.72), (-2.23, 0.55), (-2.25, 0.34),
)
_TRUCK = (
    (4.5, 0.9), (4.42, 1.12), (4.2, 1.2), (3.95, 1.2), (3.95, 1.5), (3.83, 1.5), (3.83, 1.2),
    (2.6, 1.2), (2.6, 0.6), (2.3, 0.6), (2.3, 1.27), (-4.5, 1.27),
)
# fmt: on


def _mirrored(left_half: Sequence[Point]) -> Polygon:
    return Polygon((*left_half, *((x, -y) for x, y in reversed(left_half))))


PERSON, CAR, TRUCK = map(_mirrored, (_PERSON, _CAR, _TRUCK))
