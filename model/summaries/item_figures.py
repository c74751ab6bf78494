"""One object's own figures, written out for its label and for the inspector."""

from typing import NamedTuple

import numpy as np

from viewfield.model.coverage.areas import area_result
from viewfield.model.coverage.grid import SHARED
from viewfield.model.coverage.jobs import area_preset
from viewfield.model.evaluation.result import Result
from viewfield.model.scene import Area, Camera, Target
from viewfield.model.scene.perimeter import segment_bounds
from viewfield.model.sight import spans
from viewfield.model.summaries import headlines
from viewfield.model.wording import counted, percent, whole_percent

# The most targets or fragments that are listed.
_MAX_LISTED = 4


class ItemFigures(NamedTuple):
    """`lines` pair words with a value. `shares` divide the object among its classes, from unseen up."""

    lines: list[tuple[str, str]]
    shares: tuple[float, ...] = ()


def target_figure(result: Result, target: Target) -> str:
    return f"{whole_percent(result.targets[target.id].a_eov)} seen"


def area_figure(result: Result, area: Area) -> str:
    """The share that meets the area's requirement, or with none, the share that is covered."""
    if area.guarded is not None and not area.requirement:
        walk = result.walk_to(area)
        return "guarded" if not walk or walk.watched >= area.guarded else "not guarded"
    # A drag asks for this in every frame, so it reads the tally and works out nothing else.
    (failing, meeting), need = (
        result.graded_areas[area.id].tally[SHARED:].sum(axis=0).tolist(),
        area.requirement,
    )
    if not (blocks := sum(failing + meeting)):
        return ""
    if need is None:
        return f"{whole_percent(1 - failing[0] / blocks)} covered"
    share = sum(meeting) / blocks
    # Rounding must not seem to meet what is missed, or to miss what is met.
    is_close = abs(share - need.share) < 0.01 and round(share, 9) not in (0, 1)
    job = area_preset(area, result.scene)
    words = "private" if area.private else job.done if job else "passes"
    return f"{percent(share) if is_close else whole_percent(share)} {words}"


def target_figures(result: Result, target: Target) -> ItemFigures:
    """Its `shares` are those of the outline with each ν."""
    found = result.targets[target.id]
    lines = [
        (headlines.A_EOV.title, percent(found.a_eov)),
        (headlines.ETV.title, percent(found.eov)),
    ]
    lengths = np.diff(segment_bounds(target.outline, target.segments))
    lines.append(("Seen by two or more", percent(float(lengths[found.nu >= 2].sum()))))
    lines.append(("Fewest cameras (least ν)", f"{found.nu.min():,}"))
    for fragment in target.fragments[:_MAX_LISTED]:
        own = found.fragments[fragment.id]
        lines.append(
            (fragment.label, f"{percent(own.seen)}, {counted(len(own.cameras), 'camera')}")
        )
    return ItemFigures(lines, tuple(np.bincount(found.nu, lengths).tolist()))


def area_figures(result: Result, area: Area) -> ItemFigures:
    """Its `shares` are those of the blocks at each level."""
    found = area_result(result.graded_areas[area.id])
    lines = []
    if need := area.requirement:
        words = "Out of view" if area.private else "Passes"
        lines.append((f"{words} (needs {percent(need.share)})", percent(found.required_share)))
    if area.guarded is not None:
        walk, length = result.walk_to(area), result.scene.units.length
        words = f"Walker seen for (needs {length(area.guarded, 1)})"
        lines.append((words, length(walk.watched, 1) if walk else "no way in"))
    if area.private:
        return ItemFigures(lines)
    lines += [
        (headlines.COVERAGE.words, percent(found.coverage)),
        (headlines.AQM.title, percent(found.aqm)),
        (headlines.AQM_REL.title, percent(found.aqm_rel)),
    ]
    counts = found.blocks - sum(found.level_blocks), *found.level_blocks[::-1]
    return ItemFigures(lines, tuple(count / max(found.blocks, 1) for count in counts))


def camera_figures(result: Result, camera: Camera) -> ItemFigures:
    """The ground that it sees, and its share of each target's outline."""
    sighting, scene = result.sightings.get(camera.id), result.scene
    lines = [("Ground in view", scene.units.area(sighting.view.area if sighting else 0))]
    seen = {id_: spans.length(own) for id_, own in sighting.spans.items()} if sighting else {}
    # The same number of lines wherever it looks, so that the form stays still during a drag.
    targets = sorted(scene.targets, key=lambda target: -seen.get(target.id, 0))
    listed = scene.targets if len(targets) <= _MAX_LISTED else targets[:_MAX_LISTED]
    return ItemFigures(lines + [(f"Of {t.label}", percent(seen.get(t.id, 0))) for t in listed])
