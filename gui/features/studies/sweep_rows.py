"""The options of a sweep, as rows of a form."""

from viewfield.gui.inspector.fields import Choice, Number, Row, Text, pair, row
from viewfield.model import Scene, Sweep, replace
from viewfield.model.studies.generators import find_area
from viewfield.model.studies.sweep import options as choices
from viewfield.model.studies.sweep.presets import PRESETS
from viewfield.model.units import LENGTH, Units

_LIST_TIP = "Such as 10, 20, 40. Or first:last:step, such as 10:50:5."


def preset_of(options: Sweep) -> str | None:
    return next((key for key, preset in PRESETS.items() if preset.options == options), None)


def sweep_rows(scene: Scene, options: Sweep) -> list[Row]:
    def with_area(old: Sweep, id_: str | None) -> Sweep:
        area = None if id_ is None else find_area(scene, id_)
        return old if id_ == old.area else choices.suited_to(replace(old, block=None), area)

    presets = tuple((preset.title, key) for key, preset in PRESETS.items())
    areas = (
        ("A plain field", None),
        *((area.label, area.id) for area in scene.areas if not area.private),
    )
    names = tuple((parameter.name, key) for key, parameter in choices.PARAMETERS.items())
    others = (("Nothing", None), *(choice for choice in names if choice[1] != options.parameter))
    layouts = tuple((words, key) for key, words in choices.LAYOUTS.items())
    shapes = (("Triangle", "triangle"), ("Sector", "sector"), ("Fisheye", "fisheye"))
    unset = "none" if options.area is None else "as the scene"
    return [
        row(
            "Preset",
            Choice((), presets, read=preset_of, write=lambda _, key: PRESETS[key].options),
            tip="A paper's experiment, as far as its text states it.",
        ),
        row(
            "Ground",
            Choice(("area",), areas, write=with_area),
            tip="In an area, the scene's obstacles stay. Its cameras and targets are left out.",
        ),
        row("Vary", Choice(("parameter",), names, write=choices.varying)),
        row("Values", _values("values", options.parameter, scene.units), tip=_LIST_TIP),
        row("Runs", Number(("runs",), whole=True), tip="Random deployments at each value."),
        row(
            "Compare",
            Choice(("compare",), others, write=choices.comparing),
            tip="A second parameter, with a line for each of its values.",
        ),
        *(
            [
                row(
                    "Lines at",
                    _values("compare_values", options.compare, scene.units),
                    tip=_LIST_TIP,
                )
            ]
            if options.compare
            else []
        ),
        row("Held still"),
        *([row("Field", *pair(("field",), "WH"))] if options.area is None else []),
        row("Layout", Choice(("layout",), layouts)),
        row("View", Choice(("shape",), shapes)),
        *(
            row(name, Number((key,), unit, whole=not unit))
            for key, (name, unit) in choices.PARAMETERS.items()
            if key not in (options.parameter, options.compare)
        ),
        row("Block", Number(("block",), LENGTH, "automatic")),
        row("Seed", Number(("seed",), whole=True), tip="The same seed gives the same deployments."),
        row("Available with"),
        row("ETV", Number(("min_etv",), "%", unset)),
        row("Lowest ETV", Number(("min_target_etv",), "%", unset)),
        row("Coverage", Number(("min_coverage",), "%", unset)),
    ]


def _values(key: str, parameter: choices.ParameterKey, units: Units) -> Text:
    """Make the field for a list of values of `parameter`."""
    unit = choices.PARAMETERS[parameter].unit
    return Text(
        (key,),
        read=lambda options: choices.show_values(getattr(options, key), unit, units),
        write=lambda options, text: replace(
            options, **{key: choices.parse_values(text, unit, units)}
        ),
    )
