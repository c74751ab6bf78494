"""Blocks within blocks, read once each and counted before any is laid out."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from ezdxf.lldxf.const import DXFError
from ezdxf.xclip import XClip

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Floats, Points
from viewfield.model.importing.cad.dxf_curves import Curve, curves_of
from viewfield.model.importing.cad.dxf_roles import guessed_role
from viewfield.model.importing.cad.layers import OPENING_ROLES, Fill, Role, Stroke
from viewfield.model.scene.rules import MAX_EDGES, check_limit

# A block with more edges is a part of the plan, whatever its name says of doors or windows.
_MAX_SYMBOL_EDGES = 400
_NOUNS = {
    **dict.fromkeys(("TEXT", "MTEXT", "ATTDEF"), "text"),
    **dict.fromkeys(("DIMENSION", "ARC_DIMENSION"), "dimension"),
    **dict.fromkeys(("LEADER", "MULTILEADER", "MLEADER"), "leader"),
    **dict.fromkeys(("XLINE", "RAY"), "construction line"),
    **dict.fromkeys(("3DSOLID", "BODY", "REGION", "MESH"), "3D shape"),
    "POINT": "point",
    "IMAGE": "linked picture",
}


@dataclass
class Block:
    """Curves by their layer, references to other blocks, and how many edges that makes in all."""

    curves: list[tuple[str, Curve]] = field(default_factory=list)
    inserts: list[tuple[Any, "Block"]] = field(default_factory=list)
    edges: int = 0


class BlockReader:
    """Reads entities into blocks, each definition only once.

    `tick` is called for each entity. `skipped` counts what was left out, by a noun for it.
    """

    def __init__(self, tick: Callable[[], None]) -> None:
        self.tick = tick
        self.skipped: Counter[str] = Counter()
        self.notes: dict[str, None] = {}
        self._blocks: dict[str, Block | None] = {}

    def read(self, entities: Iterable[Any]) -> Block:
        block = Block()
        for entity in entities:
            self.tick()
            try:
                self._add(entity, block)
            except SceneError:
                raise
            except (DXFError, ArithmeticError, ValueError, IndexError, TypeError, AttributeError):
                self.skipped["damaged object"] += 1
            check_limit("edges with its blocks laid out", block.edges, MAX_EDGES)
        return block

    def note(self, text: str) -> None:
        """Record a note, unless it has been made already."""
        self.notes[text] = None

    def _add(self, entity: Any, block: Block) -> None:
        kind = entity.dxftype()
        if entity.dxf.is_supported("invisible") and entity.dxf.invisible:
            self.skipped["invisible object"] += 1
        elif kind == "INSERT":
            if (inner := self._block_of(entity)) and inner.edges:
                block.inserts.append((entity, inner))
                block.edges += inner.edges * max(entity.mcount, 1)
        elif (curves := curves_of(entity)) is None:
            self.skipped[_NOUNS.get(kind, f"{kind} object")] += 1
        else:
            for curve in curves:
                if len(curve.rough) < 2 or not abs(curve.rough).max() < 1e15:
                    self.skipped["damaged object"] += 1
                else:
                    block.curves.append((entity.dxf.layer, curve))
                    block.edges += 1 if curve.flatten else len(curve.rough) - 1

    def _block_of(self, insert: Any) -> Block | None:
        name, layout = insert.dxf.name, insert.block()
        if layout is None or (layout.block.is_xref and not len(layout)):
            self.note(f'Block "{name}" is not in this file. Bind external references first.')
            return None
        if XClip(insert).has_clipping_path:
            self.note(f'Block "{name}" is clipped in the drawing, but is imported whole.')
        if layout.name not in self._blocks:
            self._blocks[layout.name] = None
            self._blocks[layout.name] = self.read(layout)
        elif self._blocks[layout.name] is None:
            self.note(f'Block "{name}" contains itself; the inner copy was skipped.')
        return self._blocks[layout.name]


def expand_block(
    block: Block,
    frozen: Collection[str],
    matrix: Floats,
    outer: str = "0",
    symbol: Role | None = None,
) -> Iterator[tuple[str, Role | None, Stroke]]:
    """Yield each curve of a block and of the blocks in it as a stroke.

    Before it come its layer's name, and the role of the door or window block that it is in, if any.
    `matrix` is 4 × 4, and maps rows of x, y, z, 1 to the plan.
    """

    def layer_of(own: str) -> str:
        # Layer 0 in a block means the reference's layer, and freezing that hides the whole block.
        return outer if own == "0" or (outer != "0" and outer.casefold() in frozen) else own

    to_plan = matrix[:, 0] + 1j * matrix[:, 1]
    for layer, curve in block.curves:
        yield layer_of(layer), symbol, _stroke(curve, to_plan[:3], complex(to_plan[3]))
    for insert, inner in block.inserts:
        role = guessed_role(insert.dxf.name)
        is_symbol = role in OPENING_ROLES and inner.edges <= _MAX_SYMBOL_EDGES
        inner_symbol = symbol or (role if is_symbol else None)
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            own = np.array(list(copy.matrix44().rows()))
            if np.isfinite(own).all():
                yield from expand_block(
                    inner, frozen, own @ matrix, layer_of(insert.dxf.layer), inner_symbol
                )


def _stroke(curve: Curve, axes: Points, offset: complex) -> Stroke:
    points, exact = curve.rough @ axes + offset, curve.flatten
    fill = _fill(curve, axes, offset)
    if exact is None:
        return Stroke(points, fill=fill)

    def flatten(tolerance: float) -> Points:
        return exact(tolerance / _max_scale(axes)) @ axes + offset

    if curve.axes is not None:
        centre, one, other = map(complex, curve.axes @ axes)
        # Still a circle if its half-axes are equal and at right angles.
        if abs(one**2 + other**2) < 1e-9 * abs(one) ** 2:
            return Stroke(points, flatten, (centre + offset, abs(one)))
    return Stroke(points, flatten, fill=fill)


def _fill(curve: Curve, axes: Points, offset: complex) -> Fill | None:
    filled = curve.filled
    if filled is None or not curve.width:
        return None
    scale = _max_scale(axes)

    def polygons(tolerance: float) -> list[list[Points]]:
        return [[ring @ axes + offset for ring in rings] for rings in filled(tolerance / scale)]

    return Fill(curve.width * scale, polygons)


def _max_scale(axes: Points) -> float:
    """The largest factor by which a block's transform lengthens anything."""
    return float(np.linalg.norm([axes.real, axes.imag], 2)) or 1.0
