"""The form for the scene itself, shown while nothing is selected."""

from functools import partial

from viewfield.gui.inspector.body_rows import view_height_row
from viewfield.gui.inspector.fields import (
    Button,
    Checkbox,
    Choice,
    MultilineText,
    Number,
    Row,
    Text,
    heading,
    row,
)
from viewfield.model import Scene
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.editing import levels
from viewfield.model.scene.settings import QUALITY_SCALES
from viewfield.model.units import LENGTH_SYSTEMS

_REQUIREMENTS = (
    ("Floor covered", "min_coverage", "The least share of all the areas' floor that must be seen."),
    ("Floor quality", "min_aqm", "The least AQM over all the areas."),
    ("Mean target", "min_etv", "M-ETV: the least share of their outlines seen, on average."),
    ("Every target", "min_target_etv", "M-ETV(t): the least share seen of any one target."),
)


def scene_rows(scene: Scene) -> list[Row]:
    return [
        row("Name", Text(("name",), "Untitled")),
        row("", MultilineText(("description",), name="Description")),
        row(
            "Lengths",
            Choice(("units", "lengths"), tuple((v, k) for k, v in LENGTH_SYSTEMS.items())),
            tip="How lengths are shown, reports included. It changes no figure.",
        ),
        row("Requirements"),
        *(
            row(label, Number(("requirements", key), "%", "not required", prefix="≥"), tip=tip)
            for label, key, tip in _REQUIREMENTS
        ),
        row("Seeing"),
        view_height_row(("settings", "view_height")),
        row(
            "",
            Checkbox(("settings", "targets_occlude"), "Targets hide what is behind them"),
            tip="Off is the papers' setting: a target hides only itself.",
        ),
        *(_on_site_rows() if has_jobs(scene) else []),
        *(_simulation_rows() if scene.entrances else []),
        heading("Quality levels", folded=True),
        row(
            "Scale",
            Choice(
                ("settings", "quality"), tuple(QUALITY_SCALES.items()), write=levels.with_quality
            ),
        ),
        *(_level_row(scene, number) for number in range(len(scene.settings.quality.levels))),
        row(
            "", Button((), "Add a level", write=lambda subject, _: levels.with_level_added(subject))
        ),
    ]


def _on_site_rows() -> list[Row]:
    ceiling = Number(("settings", "ceiling"), "m", "unknown")
    tolerance = Number(("settings", "aim_tolerance"), "°")
    return [
        row("On site"),
        row("Ceiling", ceiling, tip="Its height indoors. A camera above it is a problem."),
        row(
            "Aim tolerance", tolerance, tip="How far off a fitter may aim. Jobs must allow for it."
        ),
    ]


def _level_row(scene: Scene, number: int) -> Row:
    def rename(number: int, subject: Scene, name: str) -> Scene:
        return levels.with_level_renamed(subject, number, name)

    at, title = ("settings", "quality", "levels", number), f"Level {number + 1}"
    by_distance = scene.settings.quality.by == "distance"
    limit = (
        "how far it goes, as a share of the camera's reach"
        if by_distance
        else "its least pixel density"
    )
    return row(
        "",
        Text((*at, "name"), write=partial(rename, number), name=f"{title} name"),
        Number((*at, "reach"), "%", prefix="≤", name=f"{title} reach")
        if by_distance
        else Number((*at, "min"), "px/m", name=f"{title} density"),
        Number((*at, "weight"), prefix="×", name=f"{title} weight"),
        Button(
            at,
            f"Remove {title.lower()}",
            "delete",
            write=lambda subject, _: levels.without_level(subject, number),
        ),
        tip=f"The level's name, {limit}, and its weight in AQM.",
    )


def _simulation_rows() -> list[Row]:
    def number(label: str, key: str, unit: str, tip: str) -> Row:
        return row(label, Number(("simulation", key), unit), tip=tip)

    return [
        row("People"),
        number("Mean speed", "speed", "m/s", "Each person's speed is drawn about this."),
        number("Speed spread", "speed_spread", "m/s", "The standard deviation of their speeds."),
        number("Motion noise", "noise", "m", "The standard deviation of the stray in each step."),
        number("Time step", "step", "s", "How often the cameras look and turn."),
        number("Duration", "duration", "s", "For how long people keep arriving."),
        number("Cell size", "cell", "m", "Of the grid on which undetected people are expected."),
    ]
