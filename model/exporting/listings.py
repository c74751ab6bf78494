"""Every table that can be written as CSV. The long ones are made as they are written."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from pathlib import Path
from typing import Any

import numpy as np

from viewfield.model.coverage.grid import OWN, UNCOUNTED
from viewfield.model.evaluation.result import Result
from viewfield.model.exporting.schedule import schedule_table
from viewfield.model.exporting.table_units import in_shown_units
from viewfield.model.formats.csv_file import save_rows
from viewfield.model.geometry import Points
from viewfield.model.on_site.holders import holders_shown
from viewfield.model.progress import Progress, no_progress
from viewfield.model.scene.perimeter import points_at, segment_bounds
from viewfield.model.sight.quality import grade_weights
from viewfield.model.summaries.tables import TABLES
from viewfield.model.units import LENGTH, Units

_CsvRows = Iterator[tuple[Any, ...]]
LISTINGS = ("schedule", "segments", "blocks", *TABLES)
_SEGMENT_HEADINGS = (
    *("Target id", "Target", "Segment", "Start", "End"),
    *(
        "Start x ({length})",
        "Start y ({length})",
        "End x ({length})",
        "End y ({length})",
        "Cameras (ν)",
    ),
)
_BLOCK_HEADINGS = (
    *("Area id", "Area", "Row", "Column", "X ({length})", "Y ({length})"),
    *("Level", "Weight", "Cameras", "In total"),
)
_COORDINATE_DECIMALS = 6
_ROWS_PER_REPORT = 2000


def write_csv(
    result: Result, name: str, path: Path, progress: Progress = no_progress, caption: str = ""
) -> None:
    """Write the table `name`, one of `LISTINGS`, as CSV in the scene's units.

    `caption` says what the result is of, if not the current design. It fills a last column, because
    a line above the headings would trip programs that read CSV.
    """

    def save(titles: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
        if caption:
            titles, rows = (*titles, "Shows"), ((*row, caption) for row in rows)
        save_rows(titles, rows, path)

    scene = result.scene
    if name == "segments":
        count = sum(len(target.nu) for target in result.targets.values())
        save(
            _headings(_SEGMENT_HEADINGS, scene.units),
            _with_progress(_segment_rows(result), count, progress),
        )
    elif name == "blocks":
        count = sum(area.blocks for area in result.areas.values())
        save(
            _headings(_BLOCK_HEADINGS, scene.units),
            _with_progress(_block_rows(result), count, progress),
        )
    else:
        table = (
            schedule_table(scene.cameras, scene.units, scene.storeys, holders_shown(scene))
            if name == "schedule"
            else in_shown_units(TABLES[name](result), scene.units)
        )
        progress(1)
        save([column.title for column in table.columns], (row for _, row in table.rows))


def _headings(templates: Sequence[str], units: Units) -> list[str]:
    return [template.format(length=units.symbol(LENGTH)) for template in templates]


def _coordinates(points: Points, units: Units) -> Points:
    return (points * units.shown(1, LENGTH)).round(_COORDINATE_DECIMALS)


def _with_progress(rows: _CsvRows, count: int, progress: Progress) -> _CsvRows:
    for done, row in enumerate(rows):
        if done % _ROWS_PER_REPORT == 0:
            progress(done / count)
        yield row
    progress(1)


def _segment_rows(result: Result) -> _CsvRows:
    for target in result.scene.targets:
        bounds = segment_bounds(target.outline, target.segments)
        points = _coordinates(points_at(target.shape, bounds), result.scene.units)
        starts, ends = points[:-1], points[1:]
        columns = (
            *(np.arange(1, len(bounds)), bounds[:-1], bounds[1:]),
            *(starts.real, starts.imag, ends.real, ends.imag, result.targets[target.id].nu),
        )
        yield from zip(
            repeat(target.id), repeat(target.label), *(column.tolist() for column in columns)
        )


def _block_rows(result: Result) -> _CsvRows:
    quality = result.scene.settings.quality
    names = np.array(["", *(level.name for level in reversed(quality.levels))], object)
    yes_or_no = np.array(["no", "yes"], object)
    for area in result.scene.areas:
        graded = result.graded_areas[area.id]
        for part in graded.grid.whole.strips():
            roles = graded.roles[part.slices]
            counted = (roles != UNCOUNTED).nonzero()
            centres = _coordinates(graded.grid.centres(part)[counted], result.scene.units)
            grades = graded.best(part)[counted]
            columns = (
                *(
                    counted[0] + part.row + 1,
                    counted[1] + part.column + 1,
                    centres.real,
                    centres.imag,
                ),
                *(names[grades], grade_weights(quality)[grades], graded.watchers(part)[counted]),
                yes_or_no.take(roles[counted] == OWN),
            )
            yield from zip(
                repeat(area.id), repeat(area.label), *(column.tolist() for column in columns)
            )
