"""The options of a sweep, as rows of a form."""

from viewfield.gui.inspector.fields import Choice, Number, Row, Text, pair, row
from viewfield.model import Scene, Sweep, replace
from viewfield.model.experiments.options import Experiment
from viewfield.model.experiments.presets import EXPERIMENTS
from viewfield.model.studies.generators import find_area
from viewfield.model.studies.sweep import options as choices
from viewfield.model.studies.sweep.presets import PRESETS
from viewfield.model.units import LENGTH, Units

_LIST_TIP = "Such as 10, 20, 40. Or first:last:step, such as 10:50:5."
SEED_ROW = row("Seed", Number(("seed",), whole=True), tip="The same seed gives the same draws.")
_PRESETS = PRESETS | EXPERIMENTS
_OWN_SWEEP = "own"


def preset_of(options: Sweep | Experiment) -> str | None:
    """The name of the preset. A sweep stops being one when any of its options is changed."""
    if isinstance(options, Experiment):
        return options.preset
    return next((key for key, preset in PRESETS.items() if preset.options == options), None)


def preset_row() -> Row:
    # The sort is stable, so each paper's figures stay in order.
    by_paper = sorted(_PRESETS, key=lambda key: key.partition("-")[0])
    choice = Choice(
        (),
        (("Your own sweep", _OWN_SWEEP), *((_PRESETS[key].title, key) for key in by_paper)),
        read=lambda options: preset_of(options) or _OWN_SWEEP,
        write=_with_preset,
    )
    return row("Preset", choice, tip="A paper's experiment, as far as its text states it.")


def _with_preset(options: Sweep | Experiment, key: str) -> Sweep | Experiment:
    if key != _OWN_SWEEP:
        return _PRESETS[key].options
    return Sweep() if preset_of(options) else options


def sweep_rows(scene: Scene, options: Sweep) -> list[Row]:
    def with_area(old: Sweep, id_: str | None) -> Sweep:
        area = None if id_ is None else find_area(scene, id_)
        return old if id_ == old.area else choices.suited_to(replace(old, block=None), area)

    def list_row(label: str, key: str, parameter: choices.ParameterKey) -> Row:
        return values_row(label, key, choices.PARAMETERS[parameter].unit, scene.units)

    areas = (
        ("A plain field", None),
        *((area.label, area.id) for area in scene.monitored_areas),
    )
    names = tuple((parameter.name, key) for key, parameter in choices.PARAMETERS.items())
    others = (("Nothing", None), *(choice for choice in names if choice[1] != options.parameter))
    layouts = tuple((words, key) for key, words in choices.LAYOUTS.items())
    shapes = (("Triangle", "triangle"), ("Sector", "sector"), ("Fisheye", "fisheye"))
    unset = "none" if options.area is None else "as the scene"
    return [
        preset_row(),
        row(
            "Ground",
            Choice(("area",), areas, write=with_area),
            tip="In an area, the scene's obstacles stay. Its cameras and targets are left out.",
        ),
        row("Vary", Choice(("parameter",), names, write=choices.varying)),
        list_row("Values", "values", options.parameter),
        row("Runs", Number(("runs",), whole=True), tip="Random deployments at each value."),
        row(
            "Compare",
            Choice(("compare",), others, write=choices.comparing),
            tip="A second parameter, with a line for each of its values.",
        ),
        *([list_row("Lines at", "compare_values", options.compare)] if options.compare else []),
        row("Held still"),
        *([row("Field", *pair(("field",), "WH"))] if options.area is None else []),
        row("Layout", Choice(("layout",), layouts)),
        row("View", Choice(("shape",), shapes)),
        *(
            row(name, Number((key,), unit, whole=not unit))
            for key, (name, unit) in choices.PARAMETERS.items()
            if key not in (options.parameter, options.compare)
        ),
        row(
            "Angle spread",
            Number(("angle_spread",), "°"),
            tip="Each camera's angle is drawn at random, up to this much wider or narrower.",
        ),
        row("Block", Number(("block",), LENGTH, "automatic")),
        SEED_ROW,
        row("Available with"),
        row("ETV", Number(("min_etv",), "%", unset)),
        row("Lowest ETV", Number(("min_target_etv",), "%", unset)),
        row("Coverage", Number(("min_coverage",), "%", unset)),
    ]


def values_row(label: str, key: str, unit: str, units: Units) -> Row:
    """Make the row for a list of values that are held in `unit`."""
    field = Text(
        (key,),
        read=lambda options: choices.show_values(getattr(options, key), unit, units),
        write=lambda options, text: replace(
            options, **{key: choices.parse_values(text, unit, units)}
        ),
    )
    return row(label, field, tip=_LIST_TIP)
