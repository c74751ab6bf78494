"""Recording how a drawing was imported, so that a later revision can take its place."""

from collections.abc import Collection

from msgspec.structs import replace

from viewfield.model.importing.cad.layers import Choices, Drawing
from viewfield.model.scene import Scene
from viewfield.model.scene.values import Source, SourceLayer


def with_source(scene: Scene, ids: Collection[str], drawing: Drawing, choices: Choices) -> Scene:
    """Record that the objects with these ids have just been made of a drawing."""
    new, crop = set(ids), choices.crop
    source = Source(
        unit=choices.unit,
        page=drawing.source_page.page if drawing.source_page else 1,
        crop=crop and (float(crop.left), float(crop.bottom), float(crop.right), float(crop.top)),
        layers=tuple(
            SourceLayer(name=a.name, role=choices.role_of(a), height=choices.heights.get(a.name))
            for a in drawing.layers
        ),
        obstacles=tuple(each for each in scene.obstacles if each.id in new),
        openings=tuple(each for each in scene.openings if each.id in new),
        underlay=next((each.id for each in scene.underlays if each.id in new), ""),
    )
    # The ids of what was deleted from an earlier plan may have been given out again.
    earlier = (
        replace(
            old,
            obstacles=tuple(each for each in old.obstacles if each.id not in new),
            openings=tuple(each for each in old.openings if each.id not in new),
            underlay="" if old.underlay in new else old.underlay,
        )
        for old in scene.sources
    )
    alive = (s for s in (*earlier, source) if any(piece.id in scene.items for piece in s.pieces))
    return replace(scene, sources=tuple(alive))
