"""What every kind of requirement has in common, and the terms in which it says what it asks."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any, ClassVar, NamedTuple, Self

from viewfield.model.on_site.figures import Figures
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.scene import Area, Scene, Target
from viewfield.model.wording import percent, share_words


@dataclass(frozen=True)
class Check:
    """One requirement. `actual` is None when there is nothing to measure."""

    key: str
    label: str
    required: float
    actual: float | None
    subject: str | None = None

    @property
    def met(self) -> bool:
        return self.actual is not None and self.actual >= self.required - REQUIREMENT_TOLERANCE

    def written(self, figure: float | None) -> str:
        """One of its figures, with the unit."""
        return percent(figure)

    @property
    def cells(self) -> tuple[float | str | None, ...]:
        """What it needs and what it has, for columns of shares."""
        return self.required, self.actual

    def with_actual(self, actual: float | None) -> "Check":
        return replace(self, actual=actual)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    @property
    def shortfall(self) -> str:
        if self.actual is None:
            return "nothing to measure"
        gap = (self.required - self.actual) * 100
        return f"{gap:.1f} points short" if gap >= 0.05 else "under 0.1 points short"

    def __str__(self) -> str:
        needs = self.written(self.required)
        # A label that names a job has a colon of its own.
        start = self.label + (" ·" if ": " in self.label else ":")
        if self.actual is None:
            return f"{start} needs {needs}, but there is {self.shortfall}"
        outcome = "meets" if self.met else f"{self.shortfall} of" if self.actual else "needs"
        return f"{start} {self.written(self.actual)}, {outcome} {needs}"


class FloorGoal(NamedTuple):
    """The blocks of some areas must be worth a `share` of their floor, and are worth `actual`.

    A block is worth the first of `steps` once `devices` cameras each give it `grade`, the second
    more at the next grade, and so on. With `own_terms`, a camera counts only within the area's limits
    and without a mask, and every block counts; otherwise those of the scene's total do. With
    `unseen`, the share is of the blocks that are worth nothing.
    """

    areas: tuple[Area, ...]
    share: float
    actual: float
    grade: int = 1
    steps: tuple[float, ...] = (1.0,)
    devices: int = 1
    own_terms: bool = False
    unseen: bool = False


class OutlineGoal(NamedTuple):
    """On average a `share` of some targets' outlines must be seen, and `actual` is."""

    targets: tuple[Target, ...]
    share: float
    actual: float


Goal = FloorGoal | OutlineGoal


@dataclass(frozen=True)
class Requirement(ABC):
    """One thing that a scene asks: that some figure is at least `required`.

    `subject` is the id of the object that it is about, if it is about one. No two of a scene's
    requirements have the same `key` and subject.
    """

    key: ClassVar[str]

    scene: Scene
    required: float
    subject: str | None = None

    @classmethod
    @abstractmethod
    def all_in(cls, scene: Scene) -> Iterator[Self]:
        """The requirements of this kind that a scene has."""

    @abstractmethod
    def measure(self, figures: Figures) -> float | None:
        """The figure, or None if there is nothing to measure."""

    @abstractmethod
    def goals(self, figures: Figures) -> list[Goal]:
        """What it asks of blocks and outlines. Its figure is the least `actual` of these.

        The optimisers pursue them, and the study of failures finds what takes them below their share.
        """

    @property
    @abstractmethod
    def label(self) -> str:
        """Its name in the verdict and in tables."""

    @property
    @abstractmethod
    def request(self) -> tuple[str, str]:
        """Where it applies and what it asks, in words that a client needs no glossary for."""

    @property
    def areas(self) -> tuple[Area, ...]:
        """The areas that it is judged on. A timeline leaves out those that none needs."""
        return ()

    @property
    def areas_to_see(self) -> tuple[Area, ...]:
        """The areas whose unseen floor counts against it."""
        return self.areas

    def check(self, figures: Figures) -> Check:
        return Check(self.key, self.label, self.required, self.measure(figures), self.subject)

    def measure_without(self, figures: Figures, cameras: Collection[str]) -> float | None:
        """The figure when the cameras with these ids are out. Only one with no goals is asked."""
        return self.measure(figures)

    def refusal(self, figures: Figures, actual: float) -> str:
        """What a client's report says of it when it is not met."""
        reason = self.reason(figures).replace("too few pixels", "too little detail")
        return f"No, {share_words(actual)}" + (f": {reason}" if reason else "")

    def reason(self, figures: Figures) -> str:
        """Why it is not met, in a few words; "" if there is no telling."""
        return ""

    def outcome(self, figures: Figures, actual: float) -> str:
        """Its figure, as a sentence."""
        return f"It has {percent(actual)}, and {percent(self.required)} is needed."

    def answer(self, figures: Figures, actual: float) -> str:
        """What a client's report says of it when it is met."""
        return "Yes" if actual == 1 else f"Yes, {share_words(actual)}"


class SceneRequirement(Requirement):
    """One that `Scene.requirements` holds under its `key`."""

    @classmethod
    def all_in(cls, scene: Scene) -> Iterator[Self]:
        if (required := getattr(scene.requirements, cls.key)) is not None:
            yield cls(scene, required)
