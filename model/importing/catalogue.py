"""Camera models from a supplier's CSV or XLSX table."""

import re
from collections.abc import Callable
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from viewfield.model.equipment.camera_models import CameraModel
from viewfield.model.equipment.lenses import estimated_angle
from viewfield.model.equipment.optics import usual_lens
from viewfield.model.errors import SceneError
from viewfield.model.formats.files import errors_in_file
from viewfield.model.formats.json_text import listed
from viewfield.model.formats.typed import convert
from viewfield.model.importing.tables.headed import Row, read_tables
from viewfield.model.importing.tables.wide_cameras import wide_camera_fields
from viewfield.model.progress import Progress, no_progress
from viewfield.model.spreadsheets import cells
from viewfield.model.spreadsheets.data_sheets import (
    Angles,
    angles_in,
    focal_lengths_in,
    horizontal_angle,
    sensor_width_in,
    size_in,
)
from viewfield.model.wording import counted

T = TypeVar("T")

_MAX_MODELS = 100_000
_NEEDED = (["model"], ["field of view", "focal length", "lens"], ["resolution", "megapixels"])
_TITLES = {
    "model": "name, model name, model number, product, camera",
    "field of view": "fov, hfov, angle, horizontal angle, horizontal fov, angle of view, viewing angle",
    "resolution": "resolution label, max resolution",
    "megapixels": "mp, megapixel",
    "brand": "make, manufacturer, vendor",
    "price": "cost",
    "type": "kind, form factor",
    "range": "",
    "sensor width": "",
    "sensor": "image sensor",
    "sensor size": "sensor format",
    "focal length": "focal",
    "lens": "",
    "night range": "ir range, ir distance, ir, infrared, infrared range, night vision range, "
    "night vision distance, illumination distance",
    "night vision": "night vision type",
}


class Catalogue(NamedTuple):
    """The models in a table. `unusable` lists the numbers of the rows left out, by the reason."""

    models: tuple[CameraModel, ...]
    unusable: dict[str, list[int]]
    notes: tuple[str, ...] = ()

    @property
    def summary(self) -> str:
        reasons = ", ".join(f"{len(rows):,} with {why}" for why, rows in self.unusable.items())
        left = counted(sum(map(len, self.unusable.values())), "row")
        return f"{counted(len(self.models), 'model')}." + (
            reasons and f" Left out {left}: {reasons}."
        )

    @property
    def details(self) -> str:
        return "\n".join(
            f"With {why}: row {', '.join(map(str, rows[:10]))}{'…' * (len(rows) > 10)}"
            for why, rows in self.unusable.items()
        )


def read_catalogue(path: Path, progress: Progress = no_progress) -> Catalogue:
    """Read every usable row as a camera model. Raises SceneError if there is none."""
    with errors_in_file(path):
        core = [keys[0] for keys in _NEEDED]
        tables = read_tables(
            path, _TITLES, core, lambda share: progress(share / 2), _MAX_MODELS, "models"
        )
        for table, needed in product(tables, _NEEDED):
            if not table.headings.keys() & needed:
                raise SceneError(f"row {table.heading_row}: no column for {' or '.join(needed)}")
        rows, models = [row for table in tables for row in table.rows], []
        unusable: dict[str, list[int]] = {}
        for done, row in enumerate(rows):
            progress((1 + done / len(rows)) / 2)
            try:
                models.append(_model_from_row(row))
            except SceneError as error:
                unusable.setdefault(str(error), []).append(row.number)
        notes = [note for table in tables for note in (*table.notes, *table.ignored)]
        if bare := [row.number for row in rows if _has_bare_angles(row)]:
            notes.append(f"Guessed which of three angles is horizontal, in rows: {listed(bare)}.")
        if 0 < (unpriced := sum(model.price is None for model in models)) < len(models):
            notes.append(f"With no price: {counted(unpriced, 'model')}.")
        catalogue = Catalogue(tuple(models), unusable, tuple(dict.fromkeys(notes)))
        if not models:
            raise SceneError(catalogue.summary)
        return catalogue


def _has_bare_angles(row: Row) -> bool:
    view = row.entries.get("field of view", cells.Entry(""))
    figures = re.split(r"[/x×*;]|, ", cells.text(view))
    return len(figures) == 3 and not re.search("[a-z]", "".join(figures).lower() + view.unit)


def _night_range(row: Row) -> float | None:
    """The metres that a row's infrared reaches: 0 if it says it has none, or None if not stated."""
    for key in ("night range", "night vision"):
        if not (entry := row.entries.get(key)):
            continue
        text = cells.text(entry).lower()[:200]
        if text in ("none", "no"):
            return 0.0
        # In words such as "IR 850 nm, up to 30 m", only a number with a unit is a distance.
        distance = re.search(r"\d+(?:[.,]\d+)?\s*(?:m|ft|feet|metres|meters)\b", text)
        with suppress(SceneError):
            if distance or key == "night range":
                return cells.metres(entry._replace(cell=distance[0]) if distance else entry)
    return None


def _model_from_row(row: Row) -> CameraModel:
    def cell_text(key: str) -> str:
        return " ".join(cells.text(row.entries[key]).split()) if key in row.entries else ""

    def cell_value(key: str, read: Callable[[cells.Entry], T]) -> T | None:
        # "On request" or "n/a" is no reason to lose the model.
        if not any(map(str.isdigit, cell_text(key))):
            return None
        try:
            return read(row.entries[key])
        except SceneError:
            raise SceneError(f"an unreadable {key}") from None

    if row.fault:
        raise SceneError("more cells than headings")
    brand, name = cell_text("brand"), cell_text("model")
    if not name:
        raise SceneError("no name")
    view = row.entries.get("field of view", cells.Entry(""))
    stated = (f"{cell_text('focal length')} mm", f"{cell_text('lens')} mm", cells.text(view))
    focal = next(filter(None, map(focal_lengths_in, stated)), [])
    sensor = cell_value("sensor width", cells.sensor_width) or sensor_width_in(
        f"{cell_text('sensor size')} ; {cell_text('sensor')}"
    )
    try:
        # A heading such as "FOV (diagonal)" speaks for its cells.
        angles = angles_in(f"{cell_text('field of view')} {view.unit}")
    except SceneError:
        if not (focal and focal[0] and sensor):
            raise
        angles = Angles(estimated_angle(focal[0], sensor), estimated_angle(focal[-1], sensor))
    label = cells.with_unit(row.entries.get("resolution", cells.Entry("")))
    if megapixels := cell_text("megapixels"):
        label += f" / {megapixels.upper().removesuffix('MP')} MP"
    size = size_in(label, angles.widest)
    lens = usual_lens(angles.widest)
    widest, narrowest = (
        horizontal_angle(angle, size, lens == "equidistant") if angles.diagonal else angle
        for angle in (angles.widest, angles.narrowest)
    )
    fields: dict[str, Any] = {
        "name": name if name.lower().startswith(brand.lower()) else f"{brand} {name}",
        "kind": cell_text("type"),
        "angle": widest,
        "narrowest": narrowest if narrowest < widest else None,
        "vertical_angle": angles.vertical,
        "resolution": size,
        "lens": lens,
        "range": cell_value("range", cells.metres),
        "price": cell_value("price", cells.money),
        "sensor_width": sensor,
        "focal_length": focal[0] if focal else None,
        "resolution_label": label.strip(" /"),
        "night_range": _night_range(row),
    }
    # A pan-tilt camera's 360° is how far it turns, and not what it sees at once.
    if not re.search(r"\bptz?\b", cell_text("type").lower()):
        fields |= wide_camera_fields(cell_text("type"), cell_text("field of view"), label, widest)
    try:
        return convert(fields, CameraModel)
    except SceneError as error:
        field = error.key.partition("[")[0]
        raise SceneError(f"an impossible {field.replace('_', ' ')}") from None
