"""Tables of a scene's openings and raised bodies, with lengths in the scene's units."""

from viewfield.model.geometry import as_pair
from viewfield.model.scene import Opening, Scene
from viewfield.model.summaries.tables import with_storey_column
from viewfield.model.tables import Column, Table, format_number
from viewfield.model.units import LENGTH, Units


def opening_table(scene: Scene) -> Table:
    units = scene.units
    lengths = _length_columns(units, "Width", "Sill", "Top", "Wall height", "X", "Y")
    columns = (Column("Opening"), Column("Kind"), Column("State"), *lengths)
    rows = [
        (
            opening.id,
            (
                opening.label,
                "door" if opening.is_door else "window",
                _state(opening, scene),
                *_shown(units, opening.outline.size[0], opening.sill, opening.top, opening.height),
                *_shown(units, *opening.position),
            ),
        )
        for opening in scene.openings
    ]
    return with_storey_column(Table("Doors and windows", columns, rows), scene)


def raised_table(scene: Scene) -> Table:
    units = scene.units
    columns = (Column("Obstacle"), *_length_columns(units, "Underside", "Height", "X", "Y"))
    rows = [
        (body.id, (body.label, *_shown(units, body.base, body.height, *as_pair(body.box.centre))))
        for body in scene.obstacles
        if body.base
    ]
    return with_storey_column(Table("Raised bodies", columns, rows), scene)


def _state(opening: Opening, scene: Scene) -> str:
    if opening.is_door:
        return "open" if opening.is_open(scene.settings.doors_open) else "shut"
    return "clear" if opening.see_through else "opaque"


def _length_columns(units: Units, *titles: str) -> list[Column]:
    return [Column(f"{title} ({units.symbol(LENGTH)})", format_number) for title in titles]


def _shown(units: Units, *lengths: float | None) -> list[float | None]:
    return [None if metres is None else round(units.shown(metres, LENGTH), 3) for metres in lengths]
