"""The walls, doors, windows and columns proposed for an underlay."""

import statistics
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import shapely

from viewfield.model.errors import SceneError
from viewfield.model.geometry import as_xy
from viewfield.model.importing.imported import Imported, add_imported
from viewfield.model.importing.walls.ink_grid import read_ink_grid
from viewfield.model.importing.walls.network import classify
from viewfield.model.importing.walls.pieces import Piece, items_of, summary_of
from viewfield.model.importing.walls.reading import columns_in, pieces_along
from viewfield.model.importing.walls.runs import straight_runs
from viewfield.model.importing.walls.skeleton import Skeleton
from viewfield.model.importing.walls.wall_mask import wall_mask
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene import Underlay
from viewfield.model.units import Units
from viewfield.model.wording import counted

if TYPE_CHECKING:
    from PIL.Image import Image

# In metres: a usual door, and the range in which a building's ordinary doors lie.
_USUAL_DOOR, _NARROW, _WIDE = 0.9, 0.6, 1.25
_FEWEST_DOORS = 3
_ROUND_BUILDING = 0.5


def find_pieces(
    underlay: Underlay, progress: Progress, pixels: "Image | None" = None
) -> list[Piece]:
    """Read an underlay at its present scale. `pixels` is its picture, if decoded already.

    Raises SceneError, with the reason, if no walls can be found in it.
    """
    try:
        grid = read_ink_grid(underlay, part_of(progress, 0, 4), pixels)
        chances = classify(grid.darkness, lambda share: progress(0.25 + 0.6 * share))
        runs, axis = straight_runs(Skeleton(wall_mask(chances)))
        if not runs:
            raise SceneError("nothing in it looks like one; check its scale, or trace it by hand")
    except SceneError as error:
        raise SceneError(f"No walls were found in {underlay.label}: {error.cause}.") from None
    pieces: list[Piece] = []
    for number, ends in enumerate(runs):
        progress(0.9 + 0.1 * number / len(runs))
        pieces += pieces_along(grid, chances, number, *ends)
    # Outside the walls, what looks like a column is more often a letter or a grid line's bubble.
    corners = as_xy(np.array([piece.points for piece in pieces]).ravel())
    building = shapely.MultiPoint(corners).convex_hull.buffer(_ROUND_BUILDING)
    for column in columns_in(grid, chances, axis, len(runs)):
        inside = shapely.contains_xy(building, column.points[0].real, column.points[0].imag)
        if inside or not column.unsure:
            pieces.append(column if inside else column._replace(unsure=True, kept=False))
    return pieces


def scale_doubt(pieces: Sequence[Piece], units: Units) -> str:
    """A warning if the doors come out at an odd width, or else nothing."""
    doors = [piece for piece in pieces if piece.kind == "door" and not piece.unsure]
    if len(doors) < _FEWEST_DOORS:
        return ""
    # A wide door may be two leaves, but a narrow one that seems to be is more likely misread.
    leaves = [door.length / (2 if door.swing == "double" else 1) for door in doors]
    width = statistics.median(door.length for door in doors)
    if width >= _NARROW and statistics.median(leaves) <= _WIDE:
        return ""
    found, usual = units.length(round(width, 1)), units.length(_USUAL_DOOR)
    return f"Check the scale: the doors come out {found} wide, and most are about {usual}."


def with_found_walls(imported: Imported, progress: Progress) -> Imported:
    """Add what is proposed for a picture just imported, as it stands and marked as unchecked."""
    underlay = imported.scene.items[imported.ids[0]]
    assert isinstance(underlay, Underlay)
    pieces = find_pieces(underlay, progress)
    unsure = sum(piece.unsure for piece in pieces)
    found = f"Found {summary_of(pieces)}" + (
        f", unsure in {counted(unsure, 'place')}." if unsure else "."
    )
    notes = (*imported.notes, found, scale_doubt(pieces, imported.scene.units))
    return add_imported(imported.scene, items_of(pieces, underlay), filter(None, notes))
