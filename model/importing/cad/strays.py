"""Setting apart the few lines that lie far from the rest of a drawing."""

from dataclasses import replace
from itertools import compress

import numpy as np

from viewfield.model.geometry import as_xy
from viewfield.model.importing.cad.layers import Layer
from viewfield.model.wording import counted

# A stray begins this many of the drawing's radii from its middle, or else ends this many.
_BEGINS, _ENDS = 20, 200
_LEAST_KEPT = 0.7


def with_strays_apart(layers: tuple[Layer, ...]) -> tuple[tuple[Layer, ...], list[str]]:
    """Move strays to layers of their own, which are set to nothing. Also returns a note."""
    used = [layer for layer in layers if layer.role != "nothing" and layer.strokes]
    if not used:
        return layers, []
    lines = [stroke.points for layer in used for stroke in layer.strokes]
    points, sizes = np.concatenate(lines), np.array([len(line) for line in lines])
    starts, counts = np.cumsum(sizes) - sizes, [len(layer.strokes) for layer in used]
    xy = as_xy(points) - np.median(as_xy(points), axis=0)
    low, high = np.minimum.reduceat(xy, starts), np.maximum.reduceat(xy, starts)
    # By each line's box, so that a fence round the site is near.
    near, far = np.hypot(*np.clip(0, low, high).T), np.hypot(*np.maximum(-low, high).T)
    remoteness = np.maximum(near / _BEGINS, far / _ENDS)
    order = np.argsort(remoteness)
    is_gap = remoteness[order][1:] > np.maximum.accumulate(far[order])[:-1]
    for weights in (sizes, sizes * np.repeat([layer.role == "walls" for layer in used], counts)):
        is_gap &= np.cumsum(weights[order])[:-1] >= _LEAST_KEPT * weights.sum()
    if not is_gap.any():
        return layers, []
    is_stray = remoteness > remoteness[order][is_gap.argmax()]
    strays = dict(zip(used, np.split(is_stray, np.cumsum(counts)[:-1]), strict=True))
    result = []
    for layer in layers:
        if layer not in strays or not strays[layer].any():
            result.append(layer)
            continue
        if kept := tuple(compress(layer.strokes, ~strays[layer])):
            result.append(replace(layer, strokes=kept))
        apart = tuple(compress(layer.strokes, strays[layer]))
        result.append(Layer(f"{layer.name} (far away)", "nothing", apart))
    return tuple(result), [
        f"Far from the rest, and set apart: {counted(int(is_stray.sum()), 'line')}."
    ]
