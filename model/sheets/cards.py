"""The card that a fitter takes up the ladder, for each camera."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
import shapely
from msgspec.structs import replace
from scipy import ndimage

from viewfield.model.building.mounts import BRACKET, HOLDER_WORDS, Holder, holders_in
from viewfield.model.building.setting_out import Tie, WallFaces
from viewfield.model.coverage.graded_area import GradedArea
from viewfield.model.coverage.grid import UNCOUNTED
from viewfield.model.coverage.jobs import job_words
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box, Points, angle_of, as_points, direction
from viewfield.model.installation.cabling import Run, loads_of
from viewfield.model.rendering.lens import lens_for, project
from viewfield.model.reporting.parts import Fact
from viewfield.model.reporting.places import place_name
from viewfield.model.scene import Camera
from viewfield.model.scene.devices import number_cameras
from viewfield.model.sheets import schedule
from viewfield.model.sight.quality import grade_of
from viewfield.model.units import Units

# In metres: a mask hides a person this tall.
_MASK_HEIGHT = 2.0
# In metres: the least of the plan that is shown round a camera.
_SURROUNDINGS = 2.5
# A camera that serves a smaller share of an area only happens to see it.
_LEAST_SHARE = 0.1
_MAX_DUTIES = 4


class LadderCard(NamedTuple):
    """`box` is the part of the plan to show. `masks` are outlines in the picture, as shares of its
    width and height from the top left. `steps` each get a box to tick.
    """

    number: str
    camera: Camera
    box: Box
    ties: list[Tie]
    facts: list[Fact]
    masks: list[Points]
    steps: list[str]


def ladder_cards(result: Result) -> Iterator[tuple[str, list[LadderCard]]]:
    """Each storey's id, with the cards of its cameras that are switched on."""
    scene = result.scene
    numbers, holders = number_cameras(scene.cameras), holders_in(scene)
    runs = {h.id: run for load in loads_of(scene).values() for run in load.runs for h in run.heads}
    exposed = result
    if any(area.masked for area in scene.private_areas):
        # A mask must also hide what is seen by day through an open door.
        settings = replace(scene.settings, doors_open=True, night=False)
        exposed = evaluate_unchecked(replace(scene, settings=settings), result, 0.0)
    for storey in result.storeys:
        part = result.on(storey)
        if cameras := {camera.id: camera for camera in part.scene.cameras if camera.enabled}:
            faces = WallFaces(part.scene)
            own = ((number, cameras[id_]) for id_, number in numbers.items() if id_ in cameras)
            yield (
                storey,
                [_card(*each, part, exposed.on(storey), faces, holders, runs) for each in own],
            )


def _card(
    number: str,
    camera: Camera,
    result: Result,
    exposed: Result,
    faces: WallFaces,
    holders: Mapping[str, Holder],
    runs: Mapping[str, Run],
) -> LadderCard:
    scene, units, holder = result.scene, result.scene.units, holders[camera.id]
    ties = faces.ties(camera.point, direction(camera.heading))
    masked = [
        graded
        for graded in exposed.graded_areas.values()
        if graded.grid.area.is_masked_from(camera.id)
    ]
    where = [
        place_name(scene, camera.point) if scene.areas else "",
        *_describe_ties(ties, camera, units),
    ]
    height = f"lens {units.tape_length(camera.height)} above the floor"
    facts = [
        Fact("Where", ". ".join(filter(None, where))),
        Fact("Mount", f"{HOLDER_WORDS[holder].capitalize()}, {height}"),
        Fact("Aim", _describe_aim(camera, result, holder)),
        Fact("Zoom" if camera.zoom_limits else "Lens", schedule.describe_lens(camera)),
        Fact("Must see", "; ".join(_duties(camera, result)) or "What the picture shows"),
    ]
    if masked:
        names = ", ".join(graded.grid.area.label for graded in masked)
        facts.append(Fact("Mask", f"{names}. Check on the live picture that all of it is hidden"))
    if run := runs.get(camera.id):
        facts.append(
            Fact("Cable", "{}, port {}: {}".format(*schedule.connection(camera, run, units)))
        )
    reach = max([_SURROUNDINGS, *(1.45 * abs(tie.start - camera.point) for tie in ties)])
    masks = [outline for graded in masked for outline in _masks(camera, graded) if len(outline)]
    steps = ["Fixed", "Picture matches", *["Mask set"] * bool(masked), "Recording"]
    return LadderCard(number, camera, Box.about(camera.point, reach), ties, facts, masks, steps)


def _describe_ties(ties: list[Tie], camera: Camera, units: Units) -> Iterator[str]:
    for tie in ties:
        if tie.square and tie.length <= BRACKET:
            yield (
                "On the wall"
                if tie.length < 0.05
                else f"{units.tape_length(tie.length)} off the wall"
            )
        elif tie.length < 0.05:
            yield f"At the {tie.origin}"
        else:
            side = schedule.compass_point(angle_of(tie.start - tie.end))
            yield f"{units.tape_length(tie.length)} from the {tie.origin} to the {side}"
    if len(ties) < 2:
        yield f"Too few walls to measure from: it is at {units.position(camera.point)} on the plan"


def _describe_aim(camera: Camera, result: Result, holder: Holder) -> str:
    if not camera.fov.can_turn:
        return "Straight down"
    words = [f"{schedule.bearing(camera.heading)}° clockwise from plan north"]
    if holder == "wall" and schedule.wall_normal(camera, result.site) is not None:
        words.append(f"Back to the wall: {schedule.describe_wall_aim(camera, result.site)}")
    if camera.fov.has_tilt:
        words.append(f"Tilt {abs(camera.fov.tilt):.0f}° {'up' if camera.fov.tilt < 0 else 'down'}")
    return ". ".join(words)


def _duties(camera: Camera, result: Result) -> list[str]:
    """The areas whose requirements it serves, the best served first, and the targets that it sees."""
    served = []
    for graded in result.graded_areas.values():
        area, patch = graded.grid.area, graded.patches.get(camera.id)
        if patch and area.must_show:
            counted = graded.roles != UNCOUNTED
            good = patch.usable >= grade_of(area.must_show.level, graded.quality)
            share = (good & counted[patch.window.slices]).sum() / max(counted.sum(), 1)
            extent = "all" if share == 1 else f"{min(max(share, 0.01), 0.99):.0%}"
            job = job_words(area, result.scene)
            served += [(share, f"{extent} of {area.label}" + f" ({job})" * bool(job))] * bool(share)
    served.sort(reverse=True)
    duties = [words for n, (share, words) in enumerate(served) if not n or share >= _LEAST_SHARE]
    if not served or served[0][0] < _LEAST_SHARE:
        duties[:0] = [f"anyone on the way to {area.label}" for area in result.scene.guarded_areas]
    duties += [result.scene.items[id_].label for id_ in result.sightings[camera.id].spans]
    more = len(duties) - _MAX_DUTIES
    return duties[:_MAX_DUTIES] + [f"and {more} more"] * (more > 0)


def _masks(camera: Camera, graded: GradedArea) -> Iterator[Points]:
    """An outline for each separate piece of a private area that a camera sees."""
    if patch := graded.patches.get(camera.id):
        grid, counted = graded.grid, graded.roles[patch.window.slices] != UNCOUNTED
        pieces, count = ndimage.label((patch.grades > 0) & counted, np.ones((3, 3)))
        centres = grid.centres(patch.window)
        block = grid.corners(grid.whole._replace(row_end=1, column_end=1))
        for piece in range(1, count + 1):
            yield _outline(
                camera, (centres[pieces == piece][:, None] + block - block.mean()).ravel()
            )


def _outline(camera: Camera, places: Points) -> Points:
    """What people who stand at these places fill of the picture. It may be empty."""
    spots = (places - camera.point) / direction(camera.heading)
    rises = (np.full(len(spots), height - camera.height) for height in (0, _MASK_HEIGHT))
    points = np.concatenate([np.stack([spots.real, spots.imag, rise], -1) for rise in rises])
    pixels = project(lens_for(camera), points, (1, 1))
    pixels = pixels[pixels[:, 2] > 0.01]
    hull = shapely.MultiPoint(pixels[:, :2] / pixels[:, 2:]).convex_hull
    return as_points(shapely.get_coordinates(shapely.intersection(hull, shapely.box(0, 0, 1, 1))))
