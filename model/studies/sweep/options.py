"""What a sweep varies, and what it holds still."""

import math
import re
from typing import Annotated, Literal, NamedTuple

from msgspec import Meta
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.formats.typed import convert, plain
from viewfield.model.geometry import round_step
from viewfield.model.parsing import parse_number
from viewfield.model.scene import MAX_SEGMENTS, Area
from viewfield.model.scene.fields import Share
from viewfield.model.scene.outlines import Length, Value
from viewfield.model.scene.rules import MAX_CAMERAS, check_limit
from viewfield.model.studies.generators import Seed

MAX_VALUES, MAX_LINES, MAX_DEPLOYMENTS = 200, 8, 100_000

Key = Literal["range", "angle", "cameras", "targets", "radius", "segments"]
Layout = Literal["scatter", "rows", "facing", "grid"]
Objects = Annotated[int, Meta(ge=0, le=MAX_CAMERAS)]


class Parameter(NamedTuple):
    name: str
    unit: str = ""

    @property
    def title(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def at(self, value: float) -> str:
        return f"{self.name} {value:g}{' m' if self.unit == 'm' else self.unit}"


# Those without a unit are whole numbers.
PARAMETERS: dict[Key, Parameter] = {
    "range": Parameter("Range", "m"),
    "angle": Parameter("Angle", "°"),
    "cameras": Parameter("Cameras"),
    "targets": Parameter("Targets"),
    "radius": Parameter("Target radius", "m"),
    "segments": Parameter("Segments"),
}
LAYOUTS: dict[Layout, str] = {
    "scatter": "At random",
    "rows": "Two rows, any heading",
    "facing": "Two rows, facing",
    "grid": "Grid, any heading",
}


class Sweep(Value, frozen=True, kw_only=True):
    """`parameter` takes each of `values`, once for each of `compare`'s `compare_values`.

    `area` is the id of an area of the scene; with none, the ground is a plain `field`.
    """

    parameter: Key = "range"
    values: Annotated[tuple[float, ...], Meta(min_length=1)] = (40, 80, 120, 160, 200)
    compare: Key | None = None
    compare_values: tuple[float, ...] = ()
    runs: Annotated[int, Meta(ge=1)] = 10
    seed: Seed = 0
    area: str | None = None
    field: tuple[Length, Length] = (300, 600)
    block: Length | None = None
    layout: Layout = "scatter"
    cameras: Objects = 20
    shape: Literal["triangle", "sector"] = "triangle"
    range: Length = 120
    angle: Annotated[float, Meta(ge=0.001, le=360)] = 60
    targets: Objects = 5
    radius: Length = 20
    segments: Annotated[int, Meta(ge=1, le=MAX_SEGMENTS)] = 200
    min_etv: Share | None = None
    min_target_etv: Share | None = None
    min_coverage: Share | None = None


def checked(options: Sweep) -> Sweep:
    """The options with their values in order. Raises SceneError for the first fault."""
    options = convert(plain(options), Sweep)
    values, lines = sorted(set(options.values)), sorted(set(options.compare_values))
    if options.compare == options.parameter:
        raise SceneError("compare: choose another parameter than the one that is swept")
    if bool(options.compare) != bool(lines):
        raise SceneError("compare: give both a parameter and its values, or neither")
    check_limit("values", len(values), MAX_VALUES)
    check_limit("values to compare", len(lines), MAX_LINES)
    total = len(values) * max(len(lines), 1) * options.runs
    check_limit("deployments, one for each value and run", total, MAX_DEPLOYMENTS)
    return replace(options, values=tuple(values), compare_values=tuple(lines))


def cases(options: Sweep) -> list[list[Sweep]]:
    """The options as they stand at each value, line by line."""
    lines = [options]
    if options.compare:
        lines = [_at(options, options.compare, value) for value in options.compare_values]
    found = [[_at(line, options.parameter, value) for value in options.values] for line in lines]
    widest = max(case.angle for line in found for case in line)
    if options.shape == "triangle" and widest >= 180:
        raise SceneError(f"angle: a triangle must be under 180°, got {widest:g}; use a sector")
    return found


def _at(options: Sweep, key: Key, value: float) -> Sweep:
    whole = not PARAMETERS[key].unit and value.is_integer()
    return convert(plain(options) | {key: int(value) if whole else value}, Sweep)


def parse_values(text: str) -> tuple[float, ...]:
    """Numbers parted by commas or spaces. `10:50:20` stands for 10, 30, 50."""
    values: list[float] = []
    for word in re.findall(r"[^\s,;]+", re.sub(r"\s*:\s*", ":", text)):
        numbers = [parse_number(part, "") for part in word.split(":")]
        if len(numbers) > 1:
            if len(numbers) != 3 or numbers[2] <= 0 or numbers[1] < numbers[0]:
                raise SceneError("write a series as first:last:step, such as 10:50:20")
            first, last, step = numbers
            steps = math.floor(min((last - first) / step + 1e-9, 1e15))
            check_limit("values", steps + 1, MAX_VALUES)
            numbers = [round(first + n * step, 9) for n in range(steps + 1)]
        values += numbers
    if not values:
        raise SceneError("expected numbers, such as 10, 20, 30")
    return tuple(values)


def show_values(values: tuple[float, ...]) -> str:
    return ", ".join(f"{value:.10g}" for value in values)


def varying(options: Sweep, key: Key) -> Sweep:
    """Sweeps `key` over five values about its present one."""
    if options.compare == key:
        options = comparing(options, None)
    return replace(options, parameter=key, values=_usual(options, key))


def comparing(options: Sweep, key: Key | None) -> Sweep:
    return replace(options, compare=key, compare_values=_usual(options, key)[::2] if key else ())


def suited_to(options: Sweep, area: Area | None) -> Sweep:
    """The options on other ground, with lengths in proportion to it."""
    box = area.shape.own_box if area else None
    size = math.sqrt(box.width * box.height if box else math.prod(options.field))
    reach, radius = 3 * round_step(size / 11), round_step(size / 40)
    options = replace(options, area=area.id if area else None, range=reach, radius=radius)
    return comparing(varying(options, options.parameter), options.compare)


def _usual(options: Sweep, key: Key) -> tuple[float, ...]:
    step = 30 if key == "angle" else round_step(max(getattr(options, key) / 3, 1e-6))
    step = step if PARAMETERS[key].unit else math.ceil(step)
    return tuple(round(float(step * n), 9) for n in range(1, 6))
