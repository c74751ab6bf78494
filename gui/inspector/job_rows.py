"""The rows for what an area or a fragment is for, and for privacy masks."""

from functools import partial
from typing import Any

from viewfield.gui.inspector.fields import Button, Checkbox, Choice, Number, Remark, Row, row
from viewfield.gui.workspace.document import Document
from viewfield.model import Area, Camera, Require, Target, replace
from viewfield.model.coverage import jobs as presets
from viewfield.model.editing import jobs
from viewfield.model.editing.jobs import AreaJob
from viewfield.model.requirements.guarded import GUARDED_JOB
from viewfield.model.scene.items import FieldPath, value_at, with_value
from viewfield.model.sight.angles import facing_of
from viewfield.model.units import DENSITY, LENGTH

AREA_JOBS: tuple[tuple[str, AreaJob], ...] = (
    ("None", None),
    *((preset.title, preset) for preset in presets.PRESETS),
    ("Keep private", "private"),
    (GUARDED_JOB, "guarded"),
)
# Stands for values that amount to no job. A choice shows "custom" for what it does not offer.
_CUSTOM = "custom"
_MAX_CAMERAS_LISTED = 12
_SIDE_TIP = "How far to either side of straight ahead a camera may stand."
_DOWN_TIP = "How steeply a camera may look down, or up."


def job_of(document: Document, area: Area) -> AreaJob | str:
    if area.private:
        return "private"
    if area.guarded is not None and not area.require:
        return "guarded"
    return (presets.area_preset(area, document.scene) or _CUSTOM) if area.require else None


def choose_job(document: Document, job: AreaJob) -> None:
    """Give the selected areas a job in one undo step, and say what was assumed on the way."""
    before = document.committed
    areas = [item for item in document.selected if isinstance(item, Area)]
    after = jobs.with_job(before, document.selection, job)
    if not document.attempt("Change job", after):
        return
    news = []
    if after.settings.quality != before.settings.quality:
        news.append(f"The scene is now graded by pixel density ({jobs.DEFAULT_LEVELS}).")
        if any(a.require and a.require.level and a not in areas for a in before.areas):
            news.append("Check the levels that other areas require.")
    guessed = (area for area in areas if not (facing_of(area) or jobs.nearest_door(area, before)))
    if isinstance(job, presets.Preset) and job.subject is not presets.PERSON and any(guessed):
        news.append("No door is near, so turn the arrow the way that people or vehicles face.")
    if news:
        document.announced.emit(" ".join(news))


def job_rows(area: Area, document: Document, single: bool) -> list[Row]:
    """The choice of job, and how the area is doing at it."""
    choice = Choice(
        ("job",), AREA_JOBS, read=partial(job_of, document), run=partial(choose_job, document)
    )
    rows = [row("Job", choice, tip="Sets the level, the height and the angles that it needs.")]
    if area.guarded is not None:
        tip = "Anyone who walks here must be detected for at least this much of the way."
        rows.append(row("Seen for", Number(("guarded",), LENGTH, prefix="≥"), tip=tip))
    if single and (area.requirement or area.guarded is not None):
        rows.append(row("", Remark(("outcome",), read=partial(_outcome, document), name="Outcome")))
    if facing_of(area):
        tip = "The way that people face, anticlockwise from east. Or drag the arrow."
        rows.append(row("Facing", _facing_field(), tip=tip))
    return rows + (_mask_rows(area, document) if single and area.private else [])


def _facing_field() -> Number:
    """Shown in the scene's frame, like a heading, though it is stored in the area's own."""
    path = "require", "facing"

    def turned(facing: float | None, by: float) -> float | None:
        return None if facing is None else (facing + by) % 360

    return Number(
        path,
        "°",
        empty="any way",
        read=lambda area: turned(value_at(area, path), area.rotation),
        write=lambda area, facing: with_value(area, path, turned(facing, -area.rotation)),
    )


def _outcome(document: Document, area: Area) -> str:
    result = document.result
    return " ".join(result.outcome(check) for check in result.checks if check.subject == area.id)


def _mask_rows(area: Area, document: Document) -> list[Row]:
    # Views into private areas are too slow to follow a drag.
    result = document.before_gesture or document.result
    own = result.scene.items.get(area.id)
    seeing = result.exposure(own).intrusions if isinstance(own, Area) and own.private else []
    ids = {*area.masked, *(each.camera.id for each in seeing)}
    cameras = [camera for camera in document.scene.cameras if camera.id in ids]

    def mask(camera: Camera) -> Checkbox:
        return Checkbox(
            ("masked", camera.id),
            f"Mask on {camera.label}".replace("&", "&&"),
            read=lambda subject: camera.id in subject.masked,
            write=lambda subject, on: jobs.with_mask(subject, camera.id, on),
        )

    tip = "A ticked camera is to have a privacy mask over this area, set up on site."
    rows = [row("", mask(camera), tip=tip) for camera in cameras[:_MAX_CAMERAS_LISTED]]
    if any(not each.masked for each in seeing):
        mask_all = Button(
            ("masked",),
            "Mask every camera that sees it",
            write=lambda subject, _: jobs.with_needed_masks(subject, document.result),
            name="Privacy masks",
        )
        rows.append(row("", mask_all))
    return rows


def requirement_rows(area: Area, document: Document) -> list[Row]:
    """The values that a job sets."""
    levels = document.scene.settings.quality.levels
    options = (("any level", None), *((level.name, level.name) for level in levels))
    if area.private:
        tip = "A camera that gives less than this level does not count as seeing it."
        return [
            row("Share unseen", Number(("require", "share"), "%", **_private_access("share"))),
            row(
                "Seen from",
                Choice(("require", "level"), options, **_private_access("level")),
                tip=tip,
            ),
        ]
    required = Checkbox(
        ("require",),
        "This area must be seen",
        read=lambda subject: subject.require is not None,
        write=lambda subject, on: replace(
            subject, require=Require(share=jobs.DEFAULT_SHARE) if on else None
        ),
    )
    if not area.require:
        return [row("", required)]
    return [
        row("", required),
        row("Share", Number(("require", "share"), "%"), tip="Of the area's blocks."),
        row("At level", Choice(("require", "level"), options), tip="This level or a better one."),
        row("By cameras", Number(("require", "cameras"), whole=True), tip="Each at that level."),
        *([] if facing_of(area) else [row("Facing", _facing_field())]),
        *_limit_rows(("require",)),
    ]


def _private_access(key: str) -> dict[str, Any]:
    """A field's `read` and `write` for a private area, whose `require` may be left out."""
    return {
        "read": lambda area: getattr(area.requirement, key),
        "write": lambda area, new: replace(area, require=replace(area.requirement, **{key: new})),
    }


def _limit_rows(at: FieldPath) -> list[Row]:
    return [
        row("To the side", Number((*at, "max_side"), "°", prefix="≤"), tip=_SIDE_TIP),
        row("Looking down", Number((*at, "max_down"), "°", prefix="≤"), tip=_DOWN_TIP),
        row("Pixel density", Number((*at, "min_density"), DENSITY, prefix="≥")),
    ]


def fragment_job_rows(target: Target, number: int, document: Document) -> list[Row]:
    """What a fragment is, and its limits if it has any."""

    def read(subject: Target) -> presets.Preset | str | None:
        fragment, plane = subject.fragments[number], document.scene.plane_of(subject)
        if not presets.has_limits(fragment):
            return None
        return presets.fragment_preset(fragment, plane) or _CUSTOM

    choice = Choice(
        ("fragments", number, "job"),
        (("Any view will do", None), *presets.FRAGMENT_PRESETS.items()),
        read=read,
        write=lambda subject, preset: jobs.with_fragment_job(subject, number, preset),
    )
    tip = "Sets the angles and pixels needed to read it, and the whole target's view height."
    limits = _limit_rows(("fragments", number)) if read(target) else []
    return [row("Read as", choice, tip=tip), *limits]


def camera_mask_rows(document: Document) -> list[Row]:
    """Which private areas a camera sees, in a scene that has any."""
    if not document.scene.private_areas:
        return []

    def read(subject: Camera) -> str:
        result = document.before_gesture or document.result
        return result.mask_note(subject.id) or "Sees no private area"

    return [row("", Remark(("privacy",), read=read, name="Privacy"))]
