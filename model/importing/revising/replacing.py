"""Replace plan: a new revision in place of the old, with the design kept."""

from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.coverage.site import Site
from viewfield.model.editing.checking import check_edit
from viewfield.model.errors import SceneError
from viewfield.model.geometry import angle_of, as_pair, round_off
from viewfield.model.importing.drawing import Choices, Drawing, import_drawing
from viewfield.model.importing.revising.adrift import Adrift, adrift_in
from viewfield.model.importing.revising.alignment import Placement
from viewfield.model.importing.revising.changes import Change
from viewfield.model.importing.revising.merging import merge
from viewfield.model.importing.revising.remembered import LEAST_FIT, fit_of, source_on
from viewfield.model.importing.vector_page import import_vector_page
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.scene import Obstacle, Opening, Scene, SceneItem, Underlay
from viewfield.model.scene.items import new_id, with_items, without_items
from viewfield.model.scene.rules import check_totals
from viewfield.model.scene.storeys import split_storeys
from viewfield.model.scene.values import Source
from viewfield.model.wording import whole_percent


class Revision(NamedTuple):
    """The revised scene, what the plan changed, what needs a look, and sentences on how it went."""

    scene: Scene
    changes: list[Change]
    adrift: list[Adrift]
    notes: list[str]


def replace_plan(
    scene: Scene, storey: str, drawing: Drawing, choices: Choices, progress: Progress = no_progress
) -> Revision:
    """Put a drawing in place of the plan on the storey with this id; the first, if it is empty.

    Only the plan's own objects change. Raises SceneError if the storey has no plan.
    """
    storey = storey or scene.first_storey
    here = split_storeys(scene)[storey]
    old, number = source_on(scene, storey, drawing)
    read = import_vector_page if drawing.source_page else import_drawing
    fresh = read(Scene(units=scene.units), drawing, choices, part_of(progress, 0, 2)).scene
    if not fresh.sources:
        raise SceneError("the chosen layers hold no walls")
    place, share = fit_of(old, drawing, choices)
    if share < LEAST_FIT:
        place = Placement.of(old.position, old.rotation)
    pieces = [piece.moved(place.motion) for piece in fresh.sources[0].pieces]
    merged = merge(scene, here, old.pieces, pieces)
    progress(0.8)
    put: list[SceneItem] = [*merged.put]
    removed, picture = merged.removed, here.items.get(old.underlay)
    underlay = old.underlay
    for new in (each.moved(place.motion) for each in fresh.underlays):
        if isinstance(picture, Underlay):
            looks = {key: getattr(picture, key) for key in ("id", "opacity", "hidden", "locked")}
            put.append(replace(new, **looks))
        elif not underlay:
            put.append(replace(new, id=(underlay := new_id(scene, "plan"))))
    if isinstance(picture, Underlay) and not fresh.underlays:
        removed, underlay = removed | {picture.id}, ""
    source = replace(
        fresh.sources[0],
        position=as_pair(place.shift),
        rotation=round_off(angle_of(place.turn)),
        obstacles=tuple(piece for piece in merged.plan if isinstance(piece, Obstacle)),
        openings=tuple(piece for piece in merged.plan if isinstance(piece, Opening)),
        underlay=underlay,
    )
    others = (each for n, each in enumerate(scene.sources) if n != number)
    on = storey if scene.has_storeys else ""
    after = with_items(without_items(scene, removed), [replace(i, storey=on) for i in put])
    after = replace(after, sources=(*others, source))
    check_totals(after)
    check_edit(scene, after)
    adrift = adrift_in(Site(here), Site(split_storeys(after)[storey]), merged.disputed)
    notes = _notes(old, source, share)
    if number is None:
        notes.append(
            "The scene had no record of its plan, so walls that you moved or deleted are back."
        )
    return Revision(after, merged.changes, list(adrift), notes)


def _notes(old: Source, new: Source, share: float) -> list[str]:
    notes = []
    was, now = (Placement.of(each.position, each.rotation) for each in (old, new))
    if share < LEAST_FIT:
        notes.append("The plans could not be lined up. Check the file, its unit and its crop.")
    elif abs(was.shift - now.shift) + abs(was.turn - now.turn) > 1e-3:
        notes.append(
            f"The drawing had moved, and was lined up on {whole_percent(share)} of the old walls."
        )
    known = {layer.name for layer in old.layers}
    if known and (added := [f"{a.name} ({a.role})" for a in new.layers if a.name not in known]):
        notes.append(f"New layers: {', '.join(added)}.")
    return notes
