"""Runs a pan-tilt policy that a user wrote."""

from collections.abc import Callable
from dataclasses import dataclass

from viewfield.model.equipment.checked_aims import Aims, checked_aims, name_of
from viewfield.model.geometry import Floats, Indices, as_xy
from viewfield.model.pan_tilt.forecast import Forecast
from viewfield.model.progress import Progress
from viewfield.model.scene import Camera


@dataclass(frozen=True, eq=False)
class PolicyStep:
    """What a pan-tilt policy knows when it aims the cameras for one step.

    Attributes
    ----------
    time : float
        Seconds since people began to arrive.
    cameras : tuple of Camera
        The motorised cameras that are switched on, as the previous step left them.
    cells : ndarray of shape (N, 2)
        The centres of the cells that people walk through, in metres. They are the same at each step.
    expected : ndarray of shape (N,)
        The expected number of undetected people in each cell: the Active paper's W.
    """

    time: float
    cameras: tuple[Camera, ...]
    cells: Floats
    expected: Floats


Policy = Callable[[PolicyStep], Aims]


def custom_schedule(forecast: Forecast, policy: Policy, progress: Progress) -> Indices:
    """Ask the policy for aims at each step, and round each to the camera's nearest pose."""
    setup = forecast.setup
    schedule, expected = setup.still_schedule(), forecast.empty_queues()
    motorised = {number: head for number, head in enumerate(setup.heads) if head.can_turn}
    for step in range(1, len(schedule)):
        progress(step / len(schedule))
        expected = forecast.advance(expected, step)
        poses = schedule[step]
        poses[:] = schedule[step - 1]
        cameras = tuple(head.aimed(*head.aim_of(int(poses[n]))) for n, head in motorised.items())
        time = step * setup.settings.step
        cells = as_xy(forecast.cells.copy())
        answer = policy(PolicyStep(time, cameras, cells, forecast.by_cell(expected)))
        aims = checked_aims(answer, cameras, f'policy "{name_of(policy)}" at {time:g} s')
        for number, head in motorised.items():
            if head.camera.id in aims:
                heading, tilt = aims[head.camera.id]
                if tilt is None:
                    _, tilt = head.aim_of(int(poses[number]))
                poses[number] = head.nearest_pose(heading, tilt)
        expected *= forecast.miss_chances(poses)
    return schedule
