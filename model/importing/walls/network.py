"""The small network that tells what each part of a plan shows. `tools/wall_finder` trains it."""

import itertools
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from viewfield.model.progress import Progress

Layers = NDArray[np.float32]
NOTHING, WALL, DOOR, WINDOW, COLUMN = range(5)
# In pixels. Tiles bound the memory, and each is given a margin of what lies round it.
_TILE, _MARGIN, _COARSEST = 768, 64, 16


def classify(darkness: Layers, progress: Progress) -> Layers:
    """How likely each class is in each cell of 2 × 2 pixels, as (class, row, column).

    `darkness` runs from 0 to 1, in pixels of about 3 cm.
    """
    rows, columns = darkness.shape
    spare = [(_MARGIN, _MARGIN + -side % _COARSEST) for side in darkness.shape]
    padded = np.pad(darkness, spare)
    chances = np.zeros((COLUMN + 1, rows // 2, columns // 2), np.float32)
    chances[NOTHING] = 1
    corners = list(itertools.product(range(0, rows, _TILE), range(0, columns, _TILE)))
    for number, (top, left) in enumerate(corners):
        progress(number / len(corners))
        tile = padded[top : top + _TILE + 2 * _MARGIN, left : left + _TILE + 2 * _MARGIN]
        if tile.max() > 0.1:
            # A second look, at the mirror image, makes different mistakes.
            scores = (
                _scores(tile) + _scores(tile[::-1, ::-1].T).transpose(0, 2, 1)[:, ::-1, ::-1]
            ) / 2
            odds = np.exp(scores - scores.max(0))
            part = chances[:, top // 2 : (top + _TILE) // 2, left // 2 : (left + _TILE) // 2]
            inner = (odds / odds.sum(0))[:, _MARGIN // 2 :, _MARGIN // 2 :]
            part[:] = inner[:, : part.shape[1], : part.shape[2]]
    return chances


@cache
def _weights() -> dict[str, Layers]:
    with files("viewfield.resources").joinpath("wall_finder.npz").open("rb") as file:
        return {name: array.astype(np.float32) for name, array in np.load(file).items()}


def _scores(tile: Layers) -> Layers:
    """A U-Net: three halvings to see the surroundings, and three doublings back to the detail."""
    cells = np.dstack([tile[row::2, column::2] for row in (0, 1) for column in (0, 1)])
    levels = [_layer("first", cells)]
    for level in (1, 2, 3):
        levels.append(_layer(f"look{level}", _layer(f"down{level}", levels[-1], stride=2)))
    seen = levels.pop()
    for level in (3, 2, 1):
        seen = _convolve(f"up{level}", _layer(f"join{level}", seen, spread=2 if level == 3 else 1))
        seen = levels.pop() + seen.repeat(2, 0).repeat(2, 1)
    return np.ascontiguousarray(_convolve("last", np.maximum(seen, 0)).transpose(2, 0, 1))


def _layer(name: str, cells: Layers, stride: int = 1, spread: int = 1) -> Layers:
    return np.maximum(_convolve(name, cells, stride, spread), 0)


def _convolve(name: str, cells: Layers, stride: int = 1, spread: int = 1) -> Layers:
    """Cells are (row, column, channel), and a kernel is (row, column, input, output)."""
    kernel = _weights()[name]
    reach = len(kernel) // 2 * spread
    padded = np.pad(cells, ((reach, reach), (reach, reach), (0, 0)))
    windows = np.lib.stride_tricks.sliding_window_view(padded, (2 * reach + 1,) * 2, (0, 1))
    windows = windows[::stride, ::stride, :, ::spread, ::spread].transpose(0, 1, 3, 4, 2)
    matrix = kernel.reshape(-1, kernel.shape[-1])
    # Row by row, so that the copied windows stay in the processor's cache.
    rows = [row.reshape(len(row), -1) @ matrix for row in windows]
    return np.array(rows) + _weights()[f"{name}_bias"]
