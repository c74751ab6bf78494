"""The report's faces and number plates: one for each requirement, where it is hardest to meet."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import count, zip_longest
from typing import TypeVar

from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.jobs import (
    FACE,
    PLATE,
    RECOGNISE,
    US_PLATES,
    Preset,
    Subject,
    area_preset,
    fragment_preset,
    least_density,
    purpose_of,
)
from viewfield.model.evaluation.result import Result
from viewfield.model.progress import Progress
from viewfield.model.rendering.sensor import NOT_MODELLED, Specimen
from viewfield.model.rendering.shots import Shot, best_shot, shot_of, worst_counted_place
from viewfield.model.reporting.parts import CloseUp, CloseUps, Part, Text
from viewfield.model.reporting.places import place_name
from viewfield.model.requirements import areas_to_see
from viewfield.model.scene import Area, Scene
from viewfield.model.sight.angles import facing_of, fragment_limits

T = TypeVar("T")
_EXPLANATION = (
    "Each picture has the true pixels and angles of the best camera that counts, at the place "
    "where the requirement holds with the fewest pixels. The face and the number are invented."
)


def close_ups_of(result: Result, progress: Progress) -> list[CloseUp]:
    """A picture for each requirement, and for each face or plate on a target that can be read."""
    pictures: list[CloseUp] = []
    unmet = {check.subject for check in result.checks if not check.met}
    wanted = areas_to_see(result.scene)
    done = count()
    for storey in result.storeys.values():
        own: list[CloseUp] = []
        for graded in storey.graded_areas.values():
            area = graded.grid.area
            if area.id in wanted:
                progress(next(done) / len(result.scene.areas))
                title = area.label + (" (not met)" if area.id in unmet else "")
                asked = asks_for_detail(area, result.scene)
                own.append(_of_area(storey, graded, title)._replace(asked=asked))
        label = storey.scene.storeys[0].label if result.scene.has_storeys else ""
        pictures += [each._replace(storey=label) for each in (*own, *_of_fragments(storey))]
    return pictures


def asks_for_detail(area: Area, scene: Scene) -> bool:
    """Whether an area is there for faces or plates, and not just to see what goes on."""
    need = area.must_show
    return need is not None and least_density(need, scene.settings.quality) >= RECOGNISE.density


def in_turns(things: Iterable[T], kind_of: Callable[[T], Hashable]) -> list[T]:
    """The first of each kind, then the second of each, so that a short list has some of all."""
    kinds: dict[Hashable, list[T]] = {}
    for each in things:
        kinds.setdefault(kind_of(each), []).append(each)
    return [each for turn in zip_longest(*kinds.values()) for each in turn if each is not None]


def shot_in(
    result: Result, area: Area, point: complex, cameras: Sequence[str] | None = None
) -> tuple[Specimen, Shot | None]:
    """What an area's job looks at, and the best view of it at a point, by these cameras or any."""
    specimen, subject = _specimen(area_preset(area, result.scene))
    plane, (lowest, highest) = result.scene.plane_of(area), subject.heights
    # A face is not put on the floor, unless the cameras that count there see nothing higher.
    for height in (plane,) if lowest <= plane <= highest else (subject.height, plane):
        subject = subject._replace(height=height)
        if shot := best_shot(result, point, subject, facing_of(area), cameras):
            break
    return specimen, shot


def close_up_parts(pictures: Sequence[CloseUp]) -> list[Part]:
    if not pictures:
        return []
    pictures = sorted(pictures, key=lambda each: not each.asked)
    rows = [
        CloseUps(pictures[n : n + CloseUps.MOST]) for n in range(0, len(pictures), CloseUps.MOST)
    ]
    return [Text(f"{_EXPLANATION} {NOT_MODELLED}"), *rows]


def _specimen(preset: Preset | None) -> tuple[Specimen, Subject]:
    if preset and preset.subject is PLATE:
        return "US" if preset is US_PLATES else "EU", PLATE
    return "face", FACE


def _of_area(result: Result, graded: GradedArea, title: str) -> CloseUp:
    area, units = graded.grid.area, result.scene.units
    specimen, job = _specimen(area_preset(area, result.scene))[0], purpose_of(area, result.scene)
    found = worst_counted_place(result, graded)
    if found is None:
        return CloseUp(title, specimen, None, [job, "It holds nowhere in the area"])
    point, cameras = found
    _, shot = shot_in(result, area, point, cameras)
    if shot is None:
        return CloseUp(title, specimen, None, [job])
    place = place_name(result.scene, point).removeprefix(f"{area.name}, ")
    lines = [job, f"Seen by {shot.camera.label}", f"{place[0].upper()}{place[1:]}"]
    return CloseUp(title, specimen, shot, [*lines, shot.detail(specimen, units), shot.angles])


def _of_fragments(result: Result) -> Iterator[CloseUp]:
    """The faces and plates on targets that some camera can read at this moment."""
    scene = result.scene
    for target in scene.targets:
        for fragment in target.fragments:
            preset = fragment_preset(fragment, plane := scene.plane_of(target))
            readers = result.targets[target.id].fragments[fragment.id].cameras
            if preset and readers:
                limits, (middle,) = fragment_limits(target, fragment, plane)
                cameras = (result.sightings[id_].camera for id_ in readers)
                shots = (shot_of(each, complex(middle), plane, limits.facing) for each in cameras)
                shot, specimen = max(shots, key=lambda each: each.density), _specimen(preset)[0]
                lines = [fragment.label, f"Seen by {shot.camera.label}"]
                lines += [shot.detail(specimen, scene.units), shot.angles]
                yield CloseUp(target.label, specimen, shot, lines)
