"""Every aiming method on one scene: the Quality paper's Table 3."""

import dataclasses
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from viewfield.model.coverage.areas import Coverage
from viewfield.model.geometry import ratio
from viewfield.model.planning.aim.custom import AimingMethod
from viewfield.model.planning.aim.options import Objective, OwnObjective
from viewfield.model.planning.aiming import DEFAULTS, METHODS, AimOptions, AimResult, aim_cameras
from viewfield.model.planning.watch import UNWATCHED, Watch
from viewfield.model.progress import part_of
from viewfield.model.scene import Scene
from viewfield.model.tables import Column, Table, format_count
from viewfield.model.units import METRIC
from viewfield.model.wording import NOTHING, percent


@dataclasses.dataclass(frozen=True, repr=False)
class AimComparison:
    """The outcome of `compare_aiming`: `results` holds an `AimResult` for each method, by name."""

    results: dict[str, AimResult]

    def __repr__(self) -> str:
        return "\n".join(map(str, self.results.values()))


def compare_methods(
    scene: Scene,
    options: AimOptions = DEFAULTS,
    *,
    cameras: Collection[str] | None = None,
    time: float = 0.0,
    watch: Watch = UNWATCHED,
    custom: Mapping[str, AimingMethod] | None = None,
    own_objective: OwnObjective | None = None,
) -> list[tuple[str, AimResult]]:
    """Run each method from the same start. If it is stopped, the list ends with that method."""
    custom = custom or {}
    names = [*METHODS, *custom]
    found = []
    for number, name in enumerate(names):
        aimed = aim_cameras(
            scene,
            options if name in custom else replace(options, method=name),
            cameras=cameras,
            time=time,
            watch=dataclasses.replace(watch, progress=part_of(watch.progress, number, len(names))),
            custom=custom.get(name),
            name=name,
            own_objective=own_objective,
        )
        found.append((name, aimed))
        if aimed.stopped:
            break
    return found


def comparison_table(found: Sequence[tuple[str, AimResult]], objective: Objective = "aqm") -> Table:
    """A row for the start and one for each method. The gain is relative to the start's objective."""
    units = found[0][1].scene.units if found else METRIC
    columns: tuple[Column, ...] = (
        Column("Method"),
        Column("Covered area", units.area),
        Column("AQM_abs", units.area),
        Column("AQM_rel", percent),
        Column("AQM", percent),
        *([Column("ETV", percent)] if objective == "etv" else []),
        Column("Gain", lambda gain: NOTHING if gain is None else f"{gain:+.1%}"),
        Column("Passes", lambda passes: NOTHING if passes is None else format_count(passes)),
        Column("Time", lambda time: NOTHING if time is None else f"{time:,.2f} s"),
    )

    def figures(total: Coverage, figure: float) -> tuple[float | None, ...]:
        floor = total.covered_area, total.aqm_abs, total.aqm_rel, total.aqm
        return (*floor, figure) if objective == "etv" else floor

    rows: list[tuple[str, tuple[Any, ...]]] = [
        ("start", ("Start", *figures(first.total_before, first.before), None, None, None))
        for _, first in found[:1]
    ]
    for method, aimed in found:
        name = method.capitalize() + (" (stopped)" if aimed.stopped else "")
        gain = ratio(aimed.after - aimed.before, aimed.before)
        cells = *figures(aimed.total_after, aimed.after), gain, aimed.passes, aimed.seconds
        rows.append((method, (name, *cells)))
    if any(aimed.broken for _, aimed in found):
        broken = ["", *("; ".join(aimed.broken) for _, aimed in found)]
        rows = [(key, (*row, names)) for (key, row), names in zip(rows, broken, strict=True)]
        columns += (Column("Breaks"),)
    return Table("Methods", columns, rows)
