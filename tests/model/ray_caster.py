"""A brute-force judge of sight: every 3D sight line against every edge.

It takes only the scene's values from the model, and none of its geometry.
"""

import cmath
import math
from itertools import pairwise

import numpy as np

from viewfield.model import Circle, Frustum, Line, Rectangle, Sector, Triangle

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
    if isinstance(body.outline, Circle):
        return np.abs(points - body.point) < body.outline.radius
    odd = np.zeros(np.shape(points), bool)
    for a, b in [] if isinstance(body.outline, Line) else edges(body):
        straddles = (a.imag > points.imag) != (b.imag > points.imag)
        odd ^= straddles & ((cross(b - a, points - a) > 0) == (b.imag > a.imag))
    return odd


def blockers(scene):
    opaque = [body for body in scene.obstacles if not body.see_through]
    return opaque + list(scene.targets if scene.settings.targets_occlude else ())


def lens_position(camera, bodies):
    """The camera's position, or just off the edges that it stands on."""
    here, rays, parallel = camera.point, [], []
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
    free = [spot for spot in spots if not any(inside(body, spot) for body in bodies)]
    if spots[0] in free or len(free) == 1:
        return free[0]
    return None  # The rules leave the side open.


def in_field(camera, offsets, plane):
    fov, own = camera.fov, offsets / unit(camera.heading)
    half = math.radians(fov.angle / 2)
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


def sees(camera, lens, bodies, plane, points):
    seen = in_field(camera, points - lens, plane)
    for body in bodies:
        top = math.inf if body.height is None else body.height
        left = points[seen]
        heights = camera.height + crossings(body, lens, left) * (plane - camera.height)
        seen[seen] = ~((heights <= top).any(axis=0) | (inside(body, left) & (top > plane)))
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
    return sure_and_possible(lambda near: sees(camera, lens, bodies, plane, near), points, claimed)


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
    sure, possible = sure_and_possible(lambda near: sees(camera, lens, others, plane, near), points)
    clear = ~(crossings(target, lens, points) < 1 - 1e-6).any(axis=0) & ~inside(target, lens)
    facing = ((lens - points) / normals).real
    return sure & clear & (facing > DOUBT), possible & (clear | (np.abs(facing) < DOUBT))


def reaches(camera, quality, level, plane, points):
    """Which points are near enough for a level."""
    fov, offsets = camera.fov, points - camera.point
    angle = math.radians(fov.angle)
    if quality.by == "pixel_density":
        lens = camera.lens or ("equidistant" if isinstance(fov, Sector) else "rectilinear")
        focal = camera.resolution[0] / (angle if lens == "equidistant" else 2 * math.tan(angle / 2))
        return focal >= level.min * np.hypot(np.abs(offsets), camera.height - plane)
    if isinstance(fov, Triangle):
        depth = (offsets / unit(camera.heading)).real
        return depth <= level.reach * fov.range * math.cos(angle / 2)
    return np.abs(offsets) <= level.reach * fov.range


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
