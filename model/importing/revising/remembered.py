"""The plan that a storey was made from, and the choices to read its next revision with."""

import dataclasses
from collections import Counter
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.geometry import Box, Points, angle_of, as_pair
from viewfield.model.importing.cad.dxf_roles import layer_labels
from viewfield.model.importing.cad.layers import clip_edges
from viewfield.model.importing.drawing import Choices, Drawing, default_choices
from viewfield.model.importing.dxf import read_dxf
from viewfield.model.importing.file_kinds import file_kind
from viewfield.model.importing.revising.alignment import Placement, line_up
from viewfield.model.importing.revising.linework import edges_in
from viewfield.model.importing.vector_page import page_with_walls
from viewfield.model.parsing import METRES
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene import Body, Scene
from viewfield.model.scene.storeys import split_storeys
from viewfield.model.scene.values import Source

# Two plans are of one building if this share of the old walls is in the new.
LEAST_FIT = 0.3


def read_revision(
    path: Path, scene: Scene, storey: str, page: int | None, progress: Progress = no_progress
) -> Drawing:
    """Read a drawing, or a vector page: by default the page that the storey's plan came from."""
    kind, number = file_kind(path), _number_on(scene, storey)
    if kind == "drawing":
        return read_dxf(path, progress)
    page = page or (1 if number is None else scene.sources[number].page)
    if kind == "picture" and (drawing := page_with_walls(path, page, progress)):
        return drawing
    raise SceneError(f"{path.name}: only a DXF, a DWG, or a vector PDF or SVG can replace a plan")


def _number_on(scene: Scene, storey: str) -> int | None:
    here = split_storeys(scene)[storey or scene.first_storey]
    counts = [sum(piece.id in here.items for piece in each.pieces) for each in scene.sources]
    return counts.index(max(counts)) if any(counts) else None


def source_on(scene: Scene, storey: str, drawing: Drawing) -> tuple[Source, int | None]:
    """The plan with most objects on a storey, moved to where they now are, and its index.

    A scene that remembers none has what is named after the drawing's layers, and no index.
    Raises SceneError if there is no such thing.
    """
    here = split_storeys(scene)[storey or scene.first_storey]
    if (number := _number_on(scene, storey)) is not None:
        return _where_it_is(scene.sources[number], here), number
    labels = set(layer_labels(layer.name for layer in drawing.layers).values())
    groups = {
        i.group for i in here.items.values() if labels & {i.group, i.group.rsplit(" (", 1)[0]}
    }
    # Whatever differs from a plain import is then taken for the user's own.
    source = Source(
        unit=scene.reference.drawing_unit,
        obstacles=tuple(replace(o, height=None) for o in here.obstacles if o.group in groups),
        openings=tuple(
            replace(o, see_through=not o.is_door) for o in here.openings if o.group in groups
        ),
        underlay=next((u.id for u in here.underlays if u.image.startswith(b"<svg")), ""),
    )
    if not source.pieces:
        raise SceneError("there is no imported drawing here to replace; import it instead")
    return source, None


def _where_it_is(source: Source, here: Scene) -> Source:
    """Follow a plan that was moved as a whole, as when storeys are lined up."""
    votes, moves = Counter[object](), dict[object, Placement]()
    for piece in source.pieces:
        piece.check()
        if isinstance(now := here.items.get(piece.id), Body):
            was = Placement.of(piece.position, piece.rotation)
            move = was.inverse.then(Placement.of(now.position, now.rotation))
            key = np.round(move.turn, 4), np.round(move.shift, 2)
            votes[key] += 1
            moves.setdefault(key, move)
    if not votes:
        return source
    usual, count = votes.most_common(1)[0]
    if usual == (1, 0) or count <= votes.total() / 2:
        return source
    place = Placement.of(source.position, source.rotation).then(moves[usual])
    return replace(
        source,
        position=as_pair(place.shift),
        rotation=angle_of(place.turn),
        obstacles=tuple(each.moved(moves[usual].motion) for each in source.obstacles),
        openings=tuple(each.moved(moves[usual].motion) for each in source.openings),
    )


def fit_of(source: Source, drawing: Drawing, choices: Choices) -> tuple[Placement, float]:
    """Where a drawing's walls lie on the source's, and the share of those that they cover."""
    layers = [each for each in drawing.layers if choices.role_of(each) in ("walls", "glass")]
    edges: Points = np.concatenate([edges_in([]), *(each.edges for each in layers)])
    edges = clip_edges(edges, choices.crop) * choices.unit
    expected = Placement.of(source.position, source.rotation)
    return line_up(edges[edges[:, 0] != edges[:, 1]], edges_in(source.obstacles), expected)


def remembered_choices(scene: Scene, storey: str, drawing: Drawing) -> Choices:
    """The choices that the storey's plan was imported with, as they apply to a new revision.

    The crop follows a building that has moved on its sheet, and a unit that no longer fits gives
    way to one that does. New layers are guessed. Raises SceneError if the storey has no plan.
    """
    source, _ = source_on(scene, storey, drawing)
    known = {layer.name: layer for layer in source.layers}
    roles, heights = dict(default_choices(drawing).roles), {}
    for layer in drawing.layers:
        if (old := known.get(layer.name)) and old.role in layer.roles:
            roles[layer.name], heights[layer.name] = old.role, old.height
    choices = Choices(source.unit, roles, {name: h for name, h in heights.items() if h})
    was = place = Placement.of(source.position, source.rotation)
    others = () if drawing.source_page else METRES.values()
    best = LEAST_FIT
    for unit in dict.fromkeys([source.unit, *others]):
        fit, share = fit_of(source, drawing, dataclasses.replace(choices, unit=unit))
        if share > best:
            choices, place, best = dataclasses.replace(choices, unit=unit), fit, share
        if best > 2 * LEAST_FIT:
            break
    if source.crop is None:
        return choices
    corners = was.then(place.inverse).put(Box(*source.crop).corners * source.unit)
    return dataclasses.replace(choices, crop=Box.around(corners / choices.unit))
