"""A brute-force judge of sight: every 3D sight line against every edge.

It takes only the scene's values from the model, and none of its geometry.
"""

import cmath
import math
from functools import partial
from itertools import pairwise

import msgspec
import numpy as np

from viewfield.model import (
    Circle,
    Fisheye,
    Frustum,
    Line,
    Obstacle,
    Panorama,
    Rectangle,
    Sector,
    Triangle,
    replace,
)


class Cut(Obstacle, frozen=True, kw_only=True):
    """An obstacle that is absent within some rectangles. Nothing is worked out of its outline."""

    cleared: tuple = ()


# A point whose answer changes within this many metres is on a boundary, and is not judged.
DOUBT = 1e-4
NUDGES = DOUBT * np.exp(1j * (0.3 + np.arange(5) * math.tau / 5))
FINE_NUDGES = np.outer((DOUBT, 3e-8), np.exp(1j * (0.3 + np.arange(360) * math.tau / 360))).ravel()


def unit(degrees):
    return cmath.rect(1, math.radians(degrees))


def cross(a, b):
    return a.real * b.imag - a.imag * b.real


def rings(body):
    outline = body.outline
    if isinstance(outline, Circle):
        return []
    if isinstance(outline, Line):
        runs = [outline.points]
    elif isinstance(outline, Rectangle):
        x, y = outline.size[0] / 2, outline.size[1] / 2
        runs = [[(-x, y), (x, y), (x, -y), (-x, -y), (-x, y)]]
    else:
        runs = [[*ring, ring[0]] for ring in (outline.points, *outline.holes)]
    return [[complex(*p) * unit(body.rotation) + body.point for p in run] for run in runs]


def edges(body):
    return [(a, b) for ring in rings(body) for a, b in pairwise(ring) if a != b]


def inside(body, points):
    found = inside_outline(body, points)
    for rectangle in getattr(body, "cleared", ()):
        found = found & ~inside_outline(rectangle, points)
    return found


def inside_outline(body, points):
    if isinstance(body.outline, Circle):
        return np.abs(points - body.point) < body.outline.radius
    odd = np.zeros(np.shape(points), bool)
    for a, b in [] if isinstance(body.outline, Line) else edges(body):
        straddles = (a.imag > points.imag) != (b.imag > points.imag)
        odd ^= straddles & ((cross(b - a, points - a) > 0) == (b.imag > a.imag))
    return odd


def obstacles(scene):
    """The obstacles, with the rectangles that openings clear of them."""
    cleared = tuple(
        replace(
            opening, outline=Rectangle((opening.outline.size[0], opening.outline.size[1] + 2e-7))
        )
        for opening in scene.openings
    )
    return [
        body
        if body.base or isinstance(body.outline, Circle) or not cleared
        else Cut(**msgspec.structs.asdict(body), cleared=cleared)
        for body in scene.obstacles
    ]


def thin_walls(opening, doors_open):
    """The H that stands in an opening, one wall for each part."""
    x, y = opening.outline.size[0] / 2, opening.outline.size[1] / 2 + 1e-7
    top = math.inf if opening.height is None else opening.height
    leaves = [(0, top)]
    if opening.see_through or (doors_open and not opening.sill):
        leaves = [(0, min(opening.sill, top)), (opening.top, top)]
    walls = [(((side, -y), (side, y)), 0, top) for side in (-x, x)]
    walls += [(((-x, 0), (x, 0)), low, high) for low, high in leaves if low < high]
    pose = {"id": opening.id, "position": opening.position, "rotation": opening.rotation}
    return [
        Obstacle(outline=Line(ends), base=low, height=high, **pose) for ends, low, high in walls
    ]


def blockers(scene):
    opaque = [body for body in obstacles(scene) if not body.see_through]
    for opening in scene.openings:
        opaque += thin_walls(opening, scene.settings.doors_open)
    return opaque + list(scene.targets if scene.settings.targets_occlude else ())


def lens_position(camera, bodies):
    """The camera's position, or just off the edges that it stands on."""
    here, rays, parallel = camera.point, [], []
    for rectangle in (r for body in bodies for r in getattr(body, "cleared", ())):
        if inside_outline(rectangle, here + np.append(NUDGES, 0)).any():
            return None  # Which edges are left there is not worked out.
    for body in bodies:
        circle = isinstance(body.outline, Circle)
        if circle and abs(abs(here - body.point) - body.outline.radius) < 1e-6:
            rays += [(here - body.point) * 1j, (here - body.point) * -1j]
        for a, b in edges(body):
            along = min(max(((here - a) / (b - a)).real, 0), 1)
            if abs(a + along * (b - a) - here) < 1e-6:
                rays += [end - here for end in (a, b) if abs(end - here) > 1e-6]
                ahead = max(((end - here) / unit(camera.heading)).real for end in (a, b)) > 1e-6
                if ahead and abs(cross(b - a, unit(camera.heading))) < 1e-9:
                    parallel.append((b - a) / abs(b - a))
    if not rays:
        return here
    if any(abs(way - parallel[0]) > 1 for way in parallel):
        return None  # Walls that run both ways have no one left side.
    facing = unit(camera.heading) + sum(parallel) * 1e-5j
    turns = sorted(cmath.phase(ray / facing) % math.tau for ray in rays)
    gaps = [(a, b) for a, b in pairwise([turns[-1] - math.tau, *turns]) if b - a > 1e-6]
    spots = [here + 2.5e-7 * facing * cmath.rect(1, (a + b) / 2) for a, b in gaps]
    solids = [body for body in bodies if getattr(body, "base", 0) < camera.height]
    free = [spot for spot in spots if not any(inside(body, spot) for body in solids)]
    if spots[0] in free or len(free) == 1:
        return free[0]
    return None  # The rules leave the side open.


def in_field(camera, offsets, plane):
    fov, own = camera.fov, offsets / unit(camera.heading)
    half = math.radians(fov.angle / 2)
    if isinstance(fov, Fisheye):
        return (np.abs(own) <= fov.range) & (np.arctan2(np.abs(own), camera.height - plane) <= half)
    if isinstance(fov, Panorama):
        below = np.degrees(np.arctan2(camera.height - plane, np.abs(own)))
        in_band = np.abs(below - fov.tilt) <= fov.vertical_angle / 2
        return in_band & (np.abs(np.angle(own)) <= half) & (np.abs(own) <= fov.range)
    if not isinstance(fov, Frustum):
        reach = own.real / math.cos(half) if isinstance(fov, Triangle) else np.abs(own)
        return (np.abs(np.angle(own)) <= half) & (reach <= fov.range)
    # The side elevation, turned so that the optical axis is level.
    side = (own.real + 1j * (plane - camera.height)) * unit(fov.tilt)
    return (
        (np.abs(own) <= fov.range)
        & (np.abs(np.angle(side)) <= math.radians(fov.vertical_angle / 2))
        & (np.abs(np.arctan2(own.imag, side.real)) <= half)
    )


def crossings(body, lens, points):
    """Where each sight line meets what is left of a body's edges, and the faces that were cut."""
    cleared = getattr(body, "cleared", ())
    found = []
    for own in (body, *cleared):
        along = outline_crossings(own, lens, points)
        places = lens + along * (points - lens)
        real = np.ones(along.shape, bool) if own is body else inside_outline(body, places)
        for other in cleared:
            real &= (other is own) | ~inside_outline(other, places)
        found.append(np.where(real, along, np.nan))
    return np.concatenate(found)


def outline_crossings(body, lens, points):
    """For each edge, how far along each sight line it is met, from 0 to 1, or NaN."""
    sight, found = points - lens, []
    with np.errstate(all="ignore"):
        if isinstance(body.outline, Circle):
            centre = (body.point - lens) / sight
            half_chord = np.sqrt((body.outline.radius / np.abs(sight)) ** 2 - centre.imag**2)
            found = [centre.real - half_chord, centre.real + half_chord]
        for a, b in edges(body):
            straddles = cross(sight, a - lens) * cross(sight, b - lens) <= 0
            found.append(np.where(straddles, cross(a - lens, b - a) / cross(sight, b - a), np.nan))
    found = np.array(found)
    return np.where((found > 0) & (found < 1), found, np.nan)


def sees(camera, lens, bodies, plane, points, night=False):
    seen = in_field(camera, points - lens, plane)
    if night and camera.night_range is not None:
        seen &= np.abs(points - lens) <= camera.night_range
    for body in bodies:
        top = math.inf if body.height is None else body.height
        left = points[seen]
        heights = camera.height + crossings(body, lens, left) * (plane - camera.height)
        base = getattr(body, "base", 0)
        if base:
            blocked = ((heights >= base) & (heights <= top)).any(axis=0)
            # A line that meets no side at those heights is inside the body for all of them, or none.
            low, high = sorted((camera.height, plane))
            if max(low, base) <= min(high, top) and (low == high or (base < high and top > low)):
                middle = (max(low, base) + min(high, top)) / 2
                along = (middle - camera.height) / (plane - camera.height) if low < high else 1
                blocked |= inside(body, lens + along * (left - lens))
        else:
            blocked = (heights <= top).any(axis=0) | (inside(body, left) & (top > plane))
        seen[seen] = ~blocked
    return seen


def sure_and_possible(judge, points, claimed=None):
    """Where a claim differs, the judge looks again, for the tip of a narrow wedge."""
    answers = judge(points + NUDGES[:, None])
    sure, possible = answers.all(axis=0), answers.any(axis=0)
    if claimed is not None and (disputed := np.where(claimed, ~possible, sure)).any():
        answers = judge(points[disputed] + FINE_NUDGES[:, None])
        sure[disputed], possible[disputed] = answers.all(axis=0), answers.any(axis=0)
    return sure, possible


def floor_sight(scene, camera, plane, points, claimed):
    """Which points the camera surely sees, and which it may see."""
    bodies = blockers(scene)
    lens = lens_position(camera, bodies)
    if lens is None:
        return np.zeros(len(points), bool), np.ones(len(points), bool)
    judge = partial(sees, camera, lens, bodies, plane, night=scene.settings.night)
    return sure_and_possible(judge, points, claimed)


def outline_points(target, shares):
    """Places on a target's outline, and the outward normals there."""
    if isinstance(target.outline, Circle):
        normals = np.exp(1j * math.tau * shares) * unit(target.rotation)
        return target.point + target.outline.radius * normals, normals
    starts, ends = np.array(edges(target)).T
    lengths = np.abs(ends - starts)
    travelled = shares * lengths.sum()
    edge = lengths.cumsum().searchsorted(travelled)
    ways = ((ends - starts) / lengths)[edge]
    points = ends[edge] - ways * (lengths.cumsum()[edge] - travelled)
    return points, ways * (-1j if cross(starts, ends).sum() > 0 else 1j)


def outline_sight(scene, camera, target, shares):
    """Which places on the outline the camera surely sees, and which it may see."""
    others = [body for body in blockers(scene) if body is not target]
    lens, plane = lens_position(camera, [*others, target]), scene.plane_of(target)
    if lens is None:
        return np.zeros(len(shares), bool), np.ones(len(shares), bool)
    points, normals = outline_points(target, shares)
    judge = partial(sees, camera, lens, others, plane, night=scene.settings.night)
    sure, possible = sure_and_possible(judge, points)
    clear = ~(crossings(target, lens, points) < 1 - 1e-6).any(axis=0) & ~inside(target, lens)
    facing = ((lens - points) / normals).real
    return sure & clear & (facing > DOUBT), possible & (clear | (np.abs(facing) < DOUBT))


def reaches(camera, quality, level, plane, points):
    """Which points are near enough for a level."""
    fov, offsets = camera.fov, points - camera.point
    angle = math.radians(fov.angle)
    if quality.by == "pixel_density":
        curved = isinstance(fov, Sector | Panorama)
        lens = camera.lens or ("equidistant" if curved else "rectilinear")
        focal = camera.resolution[0] / (angle if lens == "equidistant" else 2 * math.tan(angle / 2))
        focal = min(camera.resolution) / angle if isinstance(fov, Fisheye) else focal
        return focal >= level.min * np.hypot(np.abs(offsets), camera.height - plane)
    if isinstance(fov, Triangle):
        depth = (offsets / unit(camera.heading)).real
        return depth <= level.reach * fov.range * math.cos(angle / 2)
    return np.abs(offsets) <= level.reach * fov.range


def within_angles(camera, need, facing, plane, points):
    """Which points the camera looks at within the limits of a requirement or a fragment."""
    to_lens, rise = camera.point - points, abs(camera.height - plane)
    level = rise <= np.hypot(np.abs(to_lens), rise) * math.sin(math.radians(need.max_down)) + 1e-9
    if facing is None:
        return level
    ahead = (to_lens * np.conj(facing)).real
    return level & (ahead >= np.abs(to_lens) * math.cos(math.radians(need.max_side)) - 1e-9)


def pieces_per_edge(lengths, segments):
    pieces = [1] * len(lengths)
    while sum(pieces) < segments:
        sizes = [length / count for length, count in zip(lengths, pieces, strict=True)]
        pieces[next(n for n, size in enumerate(sizes) if size > max(sizes) * (1 - 1e-11))] += 1
    return pieces


def segment_ends(target):
    if isinstance(target.outline, Circle):
        return np.arange(target.segments + 1) / target.segments
    lengths = np.array([abs(b - a) for a, b in edges(target)])
    pieces = pieces_per_edge(lengths, target.segments)
    return np.append(0, (lengths / pieces).repeat(pieces).cumsum()) / lengths.sum()
