"""A problem, and the terms in which each kind is found."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from viewfield.model.coverage.grid import Grid
from viewfield.model.coverage.jobs import Subject
from viewfield.model.geometry import Flags
from viewfield.model.on_site.conditions import Conditions
from viewfield.model.on_site.walks import Walk
from viewfield.model.scene import Area, Camera, Scene
from viewfield.model.scene.values import ProblemKind
from viewfield.model.wording import listed


class Evidence(NamedTuple):
    """What shows a problem. Each part is there only if it helps.

    `blocks` flags those of `grid` that are at fault, as rows × columns. `spot` is a place among
    them, and `walk` a way to the area that the problem leaves unseen. With `night`, it shows
    only then, although the scene is by day.
    """

    grid: Grid | None = None
    blocks: Flags | None = None
    spot: complex | None = None
    walk: Walk | None = None
    night: bool = False


@dataclass(frozen=True)
class Problem:
    """Something that would fail on site, at the area or the camera with this `id`.

    `cameras` holds the ids of those involved. `title` names the fault in a few words, and
    `message` also says what to try. `reason` is None unless the problem has been accepted.
    """

    kind: ProblemKind
    id: str
    cameras: tuple[str, ...]
    title: str
    message: str
    reason: str | None = None
    evidence: Evidence = field(default=Evidence(), compare=False, repr=False)

    @property
    def fault(self) -> str:
        """The title without the name of the place."""
        return self.title.rpartition(": ")[2]

    def only_at_night(self) -> "Problem":
        """The problem as it is listed beside those of the day."""
        title = self.title if self.title.endswith(" at night") else f"{self.title} at night"
        message, evidence = title + self.message[len(self.title) :], self.evidence
        return replace(self, title=title, message=message, evidence=evidence._replace(night=True))

    def to_dict(self) -> dict[str, Any]:
        own = {"kind": self.kind, "id": self.id, "cameras": list(self.cameras)}
        accepted = {} if self.reason is None else {"reason": self.reason}
        return own | {"message": self.message} | accepted


def acceptance(scene: Scene, kind: ProblemKind, id_: str, cameras: Iterable[str]) -> str | None:
    """The reason why a problem with these cameras has been accepted, or None if it has not."""
    own = (each for each in scene.accepted if (each.kind, each.id) == (kind, id_))
    involved = set(cameras)
    return next((each.reason for each in own if involved <= set(each.cameras)), None)


def judged(problem: Problem, scene: Scene) -> Problem:
    """The problem, with its reason if the scene accepts it."""
    return replace(problem, reason=acceptance(scene, problem.kind, problem.id, problem.cameras))


def camera_names(cameras: Iterable[Camera]) -> str:
    return listed([camera.label for camera in cameras], "camera")


class Loss(NamedTuple):
    """What a condition takes from a job: `cameras`, the worst first, stop counting at `spot`."""

    scene: Scene
    area: Area
    subject: Subject
    cameras: list[Camera]
    spot: complex


class Condition(NamedTuple):
    """A kind of problem that is found by judging a job again, with one more thing asked.

    `add` gives the conditions with this one among them. `fault` says what is wrong, and `advice`
    what to try.
    """

    kind: ProblemKind
    add: Callable[[Conditions, Subject, Scene], Conditions]
    fault: Callable[[Loss], str]
    advice: Callable[[Loss], str]
