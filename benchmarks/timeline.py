"""Following routes: `python -m benchmarks.timeline`. It needs a display."""

from functools import partial

import numpy as np

from benchmarks.sites import large_site
from benchmarks.window import Bench, clock
from viewfield.model import Camera, Route, Target, evaluate, replace
from viewfield.model.formats.samples import load_sample
from viewfield.model.geometry import as_pairs, cross, direction
from viewfield.model.scene.motion import last_arrival, target_at
from viewfield.model.scene.perimeter import points_at, segment_bounds
from viewfield.model.studies.timeline.run import compute_timeline

INSTANTS, TIMED = 500, 20


def seen_by_paper(camera: Camera, points: np.ndarray) -> np.ndarray:
    """The Perimeter paper's Eqs. 1 and 2: each segment in view, against every other segment."""
    starts = points - camera.point
    ends, number = np.roll(starts, -1), np.arange(len(points))
    half = camera.fov.angle / 2
    right, left = (camera.fov.range * direction(camera.heading + turn) for turn in (-half, half))
    inside = (cross(right, starts) >= 0) & (cross(starts, left) >= 0)
    inside &= cross(left - right, starts - right) >= 0
    seen = inside & np.roll(inside, -1)
    for rows in np.array_split(number[seen], 32):
        a, b = starts[rows, None], ends[rows, None]
        turn = np.sign(cross(a, b))
        # Where every vertex lies against the three sides of the triangle from the camera.
        past_a, past_b = turn * cross(a, starts), turn * cross(starts, b)
        before = turn * cross(b - a, starts - a)
        blocked = (past_a > 1e-12) & (past_b > 1e-12) & (before > 1e-12)
        facing = cross(starts, ends)
        for side, tip in ((past_a, a), (past_b, b)):
            straddles = side * np.roll(side, -1, axis=1) < -1e-18
            blocked |= straddles & (facing * cross(ends - starts, tip - starts) < -1e-18)
        seen[rows] = ~blocked.any(axis=1)
    return seen


def nu_by_paper(cameras: tuple[Camera, ...], target: Target) -> np.ndarray:
    points = points_at(target.shape, segment_bounds(target.outline, target.segments)[:-1])
    return np.sum([seen_by_paper(camera, points) for camera in cameras], axis=0)


def follow_the_car() -> None:
    """Without the gate, since the paper has no obstacles."""
    scene = replace(load_sample("car-at-a-gate"), obstacles=())
    end, car = last_arrival(scene), scene.targets[0]
    start = clock()
    compute_timeline(scene, end / (INSTANTS - 1))
    ours = clock() - start
    times = (np.arange(TIMED) + 0.5) * end / TIMED
    start = clock()
    counts = [nu_by_paper(scene.cameras, target_at(car, time)) for time in times]
    theirs = (clock() - start) * INSTANTS / TIMED
    alike = np.mean(
        [evaluate(scene, time=time).targets[car.id].nu for time in times] == np.array(counts)
    )
    print(
        f"{INSTANTS} instants of the car: {ours:.2f} s, against {theirs:.0f} s for the paper's test "
        f"(scaled from {TIMED}): {theirs / ours:.0f}×; "
        f"ν is the same on {alike:.3%} of segments"
    )


def play_the_large_site(bench: Bench) -> None:
    scene = large_site()
    moving = [
        replace(t, route=Route(points=as_pairs([t.point, t.point + 60 * t.shape.turn]), speed=5))
        for t in scene.targets[:10]
    ]
    bench.open(replace(scene, targets=(*moving, *scene.targets[10:])))
    times = bench.frames(partial(bench.document.seek, number / 10) for number in range(1, 120))
    print(f"Ten targets playing on the large site: {times.mean():.0f} ms a frame")


if __name__ == "__main__":
    bench = Bench()
    follow_the_car()
    play_the_large_site(bench)
