"""Reading what the network saw as pieces: walls, doors and windows along each run, and columns."""

import itertools
from collections.abc import Iterator

import numpy as np
import shapely
from scipy import ndimage

from viewfield.model.building.wall_rules import NARROWEST_DOOR, WIDEST_DOOR
from viewfield.model.geometry import angle_of, as_pair
from viewfield.model.importing.walls.ink_grid import InkGrid
from viewfield.model.importing.walls.network import COLUMN, DOOR, NOTHING, WALL, WINDOW, Layers
from viewfield.model.importing.walls.pieces import Kind, Piece
from viewfield.model.importing.walls.skeleton import under
from viewfield.model.importing.walls.swings import swing_of
from viewfield.model.scene import Circle, Obstacle, Rectangle

_KINDS: dict[int, Kind] = {WALL: "wall", DOOR: "door", WINDOW: "window"}
# A piece is unsure if its kind is less likely than this.
_SURE = 0.6
# In metres. An opening may be narrower than any real one, so that a wrong scale shows.
_NARROWEST_OPENING = 0.35
_THINNEST_COLUMN, _WIDEST_COLUMN = 0.2, 1.6


def pieces_along(
    grid: InkGrid, chances: Layers, run: int, start: complex, end: complex
) -> Iterator[Piece]:
    """The pieces of a run, whose ends are in the network's cells."""
    count = max(round(abs(end - start)), 1)
    cuts = np.linspace(start, end, count + 1, dtype=np.complex128)
    across = np.array([-0.7j, 0, 0.7j]) * (end - start) / abs(end - start)
    along = under(chances, (cuts[1:] + cuts[:-1])[:, None] / 2 + across).mean(2)
    along[WALL] += along[COLUMN]
    places = grid.from_cells(cuts).tolist()
    first = 0
    for what, group in itertools.groupby(_classes(along, 2 * grid.step)):
        last = first + len(list(group))
        piece = Piece(_KINDS[what], run, (places[first], places[last]))
        # Nobody need be asked about a jamb.
        if piece.length > _NARROWEST_OPENING:
            piece = piece._replace(unsure=bool(along[what, first:last].mean() < _SURE))
        if what == DOOR:
            swing, side = swing_of(grid, *piece.points)
            # Cameras see through a bare gap, so it always deserves a look.
            piece = piece._replace(swing=swing, flipped=side < 0, unsure=piece.unsure or not swing)
        yield piece
        first = last


def _classes(along: Layers, cell: float) -> list[int]:
    """Wall, door or window for each cell of a run, with no opening of an impossible width."""
    smooth = ndimage.uniform_filter1d(along, 5)
    classes = smooth[WALL : WINDOW + 1].argmax(0) + WALL
    # Where nothing was seen, a gap was closed: it is a doorway if somebody could walk through.
    for (gap,) in ndimage.find_objects(ndimage.label(smooth[NOTHING] > 0.75)[0]):
        if (gap.stop - gap.start) * cell >= NARROWEST_DOOR:
            classes[gap] = DOOR
    # One hole is all door or all window.
    for (hole,) in ndimage.find_objects(ndimage.label(classes != WALL)[0]):
        width = (hole.stop - hole.start) * cell
        if width < _NARROWEST_OPENING:
            classes[hole] = WALL
        elif width < 1.3:
            classes[hole] = np.bincount(classes[hole]).argmax()
    for (door,) in ndimage.find_objects(ndimage.label(classes == DOOR)[0]):
        # Training favours doors, so they spread a little into their jambs.
        clear = (1 - along[WALL, door]).clip(0)
        first, last = door.start + np.flatnonzero(clear >= 0.8 * np.median(clear))[[0, -1]]
        classes[door] = WALL
        if _NARROWEST_OPENING <= (last + 1 - first) * cell <= WIDEST_DOOR:
            classes[first : last + 1] = DOOR
    return classes.tolist()


def columns_in(grid: InkGrid, chances: Layers, axis: complex, first_run: int) -> Iterator[Piece]:
    """The columns, square to the direction `axis` among the cells. Faint ones start dropped."""
    patches, _ = ndimage.label(chances[COLUMN] > 0.35)
    for number, (rows, columns) in enumerate(ndimage.find_objects(patches)):
        inside = patches[rows, columns] == number + 1
        own = (np.argwhere(inside) @ np.array([1j, 1]) + complex(columns.start, rows.start)) / axis
        size = np.ptp([own.real, own.imag], axis=1) + 1
        width, depth = np.round(size * 2 * grid.step, 3).tolist()
        if min(width, depth) < _THINNEST_COLUMN or max(width, depth) > _WIDEST_COLUMN:
            continue
        middle, ahead = grid.from_cells((own.mean() + np.array([0, 1])) * axis).tolist()
        is_round = len(own) < 0.83 * size.prod() and np.ptp(size) < 1.5
        column = Obstacle(
            id="column",
            outline=Circle(round((width + depth) / 4, 3))
            if is_round
            else Rectangle((width, depth)),
            position=as_pair(middle),
            rotation=0 if is_round else round(angle_of(ahead - middle), 2),
        )
        chance = float(chances[COLUMN, rows, columns][inside].mean())
        ring = tuple(shapely.get_coordinates(column.shape.geometry).view(complex).ravel().tolist())
        yield Piece(
            "column", first_run + number, ring, chance < _SURE + 0.1, chance > 0.5, column=column
        )
