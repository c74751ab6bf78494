"""A sweep's options: what it varies, and what it holds constant."""

import math
import re
from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple

from msgspec import UNSET, Meta, StructMeta
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.formats.typed import convert, to_plain_data
from viewfield.model.geometry import round_step
from viewfield.model.parsing import parse_number
from viewfield.model.scene import MAX_SEGMENTS, Area
from viewfield.model.scene.fields import Share
from viewfield.model.scene.outlines import Length, Value
from viewfield.model.scene.rules import MAX_CAMERAS, check_limit
from viewfield.model.studies.generators import Seed
from viewfield.model.units import LENGTH, METRIC, Units

MAX_VALUES, MAX_LINES, MAX_DEPLOYMENTS = 200, 8, 100_000
_MIN_ANGLE = 0.001

ParameterKey = Literal["range", "angle", "cameras", "targets", "radius", "segments"]
Layout = Literal["scatter", "rows", "facing", "grid"]
ObjectCount = Annotated[int, Meta(ge=0, le=MAX_CAMERAS)]


class Parameter(NamedTuple):
    """Something that a sweep can vary, with the unit that its values are held in."""

    name: str
    unit: str = ""

    def title(self, units: Units) -> str:
        """The title of its axis or column, such as "Range (m)"."""
        return f"{self.name} ({units.symbol(self.unit)})" if self.unit else self.name

    def label(self, value: float, units: Units) -> str:
        """The name of the line on which it has this value, such as "Range 40 m"."""
        space = " " if self.unit == LENGTH else ""
        return f"{self.name} {units.shown(value, self.unit):g}{space}{units.symbol(self.unit)}"


# Those without a unit are whole numbers.
PARAMETERS: dict[ParameterKey, Parameter] = {
    "range": Parameter("Range", LENGTH),
    "angle": Parameter("Angle", "°"),
    "cameras": Parameter("Cameras"),
    "targets": Parameter("Targets"),
    "radius": Parameter("Target radius", LENGTH),
    "segments": Parameter("Segments"),
}
LAYOUTS: dict[Layout, str] = {
    "scatter": "At random",
    "rows": "Two rows, any heading",
    "facing": "Two rows, facing",
    "grid": "Grid, any heading",
}

# The options that each preset starts from. The modules that define presets enter them.
PRESET_OPTIONS: dict[str, Value] = {}


class _TakesPreset(StructMeta):
    """Only the call can tell an option that is given, and so overrides a preset, from a default."""

    def __call__(cls, *, preset: str | None = None, **given: Any) -> Any:
        if preset is None:
            return super().__call__(**given)
        if not isinstance(preset, str) or preset not in PRESET_OPTIONS:
            known = ", ".join(sorted(PRESET_OPTIONS))
            raise SceneError(f"{preset!r} is not one of {known}", key="preset")
        base = PRESET_OPTIONS[preset]
        checked = convert(to_plain_data(base) | to_plain_data(given), type(base))
        if not isinstance(base, Sweep):
            return checked
        return with_given(base, {key: getattr(checked, key) for key in given})


class Sweep(Value, frozen=True, kw_only=True, metaclass=_TakesPreset):
    """The options of a sweep, as `viewfield sweep` takes them. Lengths are in metres.

    `parameter` takes each of `values`. If `compare` names a second parameter, that is repeated for
    each of `compare_values`, and each repeat is a line of the chart. `area` is the id of an area of
    the scene; with none, the cameras stand on an empty rectangle of size `field`. Each camera's
    angle is drawn uniformly from within `angle_spread` degrees of `angle`.

    With `preset`, the options start from that paper's experiment. One that is no sweep of random
    deployments gives options of its own kind, which `sweep` takes too.
    """

    if TYPE_CHECKING:
        preset: str | None = None

    parameter: ParameterKey = "range"
    values: Annotated[tuple[float, ...], Meta(min_length=1)] = (40, 80, 120, 160, 200)
    compare: ParameterKey | None = None
    compare_values: tuple[float, ...] = ()
    runs: Annotated[int, Meta(ge=1)] = 10
    seed: Seed = 0
    area: str | None = None
    field: tuple[Length, Length] = (300, 600)
    block: Length | None = None
    layout: Layout = "scatter"
    cameras: ObjectCount = 20
    shape: Literal["triangle", "sector", "fisheye"] = "triangle"
    range: Length = 120
    angle: Annotated[float, Meta(ge=_MIN_ANGLE, le=360)] = 60
    targets: ObjectCount = 5
    radius: Length = 20
    segments: Annotated[int, Meta(ge=1, le=MAX_SEGMENTS)] = 200
    min_etv: Share | None = None
    min_target_etv: Share | None = None
    min_coverage: Share | None = None
    angle_spread: Annotated[float, Meta(ge=0, le=180)] = 0


def validated_options(options: Sweep) -> Sweep:
    """Check the options and sort their values. Raises SceneError for the first fault."""
    options = convert(to_plain_data(options), Sweep)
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


def with_given(base: Sweep, given: dict[str, Any]) -> Sweep:
    """Apply the options that a user gave to a preset's, or to the defaults."""
    given = dict(given)
    lists = {key: given.pop(key) for key in ("values", "compare_values") if key in given}
    parameter, compare = given.pop("parameter", base.parameter), given.pop("compare", UNSET)
    options = validated_options(replace(base, **given))
    if parameter != base.parameter:
        options = varying(options, parameter)
    if compare not in (UNSET, options.compare):
        options = comparing(options, compare)
    # A value given outright for a varied parameter would otherwise be ignored.
    for key, name in ((options.parameter, "values"), (options.compare, "compare_values")):
        if name in lists:
            options = replace(options, **{name: lists[name]})
        elif key in given:
            options = replace(options, **{name: (given[key],)})
    return options


def cases(options: Sweep) -> list[list[Sweep]]:
    """Expand a sweep into the options of each deployment, by line and then by value."""
    lines = [options]
    if options.compare:
        lines = [_with_value(options, options.compare, value) for value in options.compare_values]
    by_line = [
        [_with_value(line, options.parameter, value) for value in options.values] for line in lines
    ]
    angles, spread = [case.angle for line in by_line for case in line], options.angle_spread
    narrowest, widest = min(angles) - spread, max(angles) + spread
    if spread and (narrowest < _MIN_ANGLE or widest > 360):
        given = f"{narrowest:g}° to {widest:g}°"
        raise SceneError(f"angle_spread: it gives {given}, but angles lie above 0° and up to 360°")
    if options.shape == "triangle" and widest >= 180:
        raise SceneError(f"angle: a triangle must be under 180°, got {widest:g}; use a sector")
    if options.shape == "fisheye" and widest >= 360:
        raise SceneError(f"angle: a fisheye must be under 360°, got {widest:g}")
    return by_line


def _with_value(options: Sweep, key: ParameterKey, value: float) -> Sweep:
    whole = not PARAMETERS[key].unit and value.is_integer()
    return convert(to_plain_data(options) | {key: int(value) if whole else value}, Sweep)


def parse_values(text: str, unit: str = "", units: Units = METRIC) -> tuple[float, ...]:
    """Read numbers separated by commas or spaces. `10:50:20` stands for 10, 30, 50.

    They are typed as `units` shows them, and returned in `unit`.
    """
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
    return tuple(units.held(value, unit) for value in values)


def show_values(values: tuple[float, ...], unit: str = "", units: Units = METRIC) -> str:
    """Write values that are held in `unit`, as `parse_values` reads them."""
    return ", ".join(f"{units.shown(value, unit):.10g}" for value in values)


def varying(options: Sweep, key: ParameterKey) -> Sweep:
    """The options with `key` as the swept parameter, over five values around its present one."""
    if options.compare == key:
        options = comparing(options, None)
    return replace(options, parameter=key, values=_default_values(options, key))


def comparing(options: Sweep, key: ParameterKey | None) -> Sweep:
    """The options with three lines that compare values of `key`, or one line for None."""
    return replace(
        options, compare=key, compare_values=_default_values(options, key)[::2] if key else ()
    )


def suited_to(options: Sweep, area: Area | None) -> Sweep:
    """The options for another area, or for the plain field, with lengths in proportion to it."""
    box = area.shape.own_box if area else None
    size = math.sqrt(box.width * box.height if box else math.prod(options.field))
    camera_range, radius = 3 * round_step(size / 11), round_step(size / 40)
    options = replace(options, area=area.id if area else None, range=camera_range, radius=radius)
    return comparing(varying(options, options.parameter), options.compare)


def _default_values(options: Sweep, key: ParameterKey) -> tuple[float, ...]:
    step = 30 if key == "angle" else round_step(max(getattr(options, key) / 3, 1e-6))
    step = step if PARAMETERS[key].unit else math.ceil(step)
    return tuple(round(float(step * n), 9) for n in range(1, 6))
