"""How a door is hung, read from the ink beside its doorway."""

import numpy as np

from viewfield.model.importing.walls.ink_grid import InkGrid
from viewfield.model.scene.kinds.opening import Swing

# A cell at least this dark is inked.
_INKED = 0.2
_LEAST_FIT = 0.45
_FAN = np.exp(1j * np.radians(np.linspace(15, 75, 13)))[:, None]


def swing_of(grid: InkGrid, start: complex, end: complex) -> tuple[Swing | None, int]:
    """The swing, which is None for a bare gap, and 1 if it opens to the left of the way, else −1."""
    span = end - start
    options: list[tuple[float, Swing, int]] = []
    for side in (1, -1):
        options.append((_arc_fit(grid, start, span, side), "left", side))
        options.append((_arc_fit(grid, end, -span, -side), "right", side))
        both = min(_arc_fit(grid, start, span / 2, side), _arc_fit(grid, end, -span / 2, -side))
        options.append((both, "double", side))
    fit, swing, side = max(options)
    if fit > _LEAST_FIT:
        return swing, side
    # Any other symbol is shut too, since a door wrongly left open would overstate the coverage.
    near = start + span * (np.linspace(0.15, 0.85, 15)[:, None] + 1j * np.linspace(-0.6, 0.6, 61))
    return "none" if (grid.at(near) > _INKED).any(1).mean() > 0.5 else None, 1


def _arc_fit(grid: InkGrid, hinge: complex, leaf: complex, side: int) -> float:
    radii = np.arange(0.6, 1.3, grid.step / abs(leaf) / 2)
    inked = grid.at(hinge + leaf * radii * (_FAN if side > 0 else _FAN.conj())) > _INKED
    # About the right hinge, the ink is at one radius all the way round, with paper beside it.
    rings = abs(radii[:, None] - np.linspace(0.7, 1.2, 11)) < 0.09
    return float((inked @ rings).mean(0).max() - inked.mean())
