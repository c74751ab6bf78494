"""Requirements against figures."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from viewfield.model.coverage.areas import AreaResult, Coverage
from viewfield.model.coverage.jobs import job_words
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.scene import Area, Requirements, Scene
from viewfield.model.wording import counted, percent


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

    @property
    def shortfall(self) -> str:
        if self.actual is None:
            return "nothing to measure"
        gap = (self.required - self.actual) * 100
        return f"{gap:.1f} points short" if gap >= 0.05 else "under 0.1 points short"

    def __str__(self) -> str:
        needs = percent(self.required)
        # A label that names a job has a colon of its own.
        start = self.label + (" ·" if ": " in self.label else ":")
        if self.actual is None:
            return f"{start} needs {needs}, but there is {self.shortfall}"
        outcome = "meets" if self.met else f"{self.shortfall} of" if self.actual else "needs"
        return f"{start} {percent(self.actual)}, {outcome} {needs}"


def target_checks(needs: Requirements, etv: float | None, lowest_etv: float | None) -> list[Check]:
    return _checks_of(
        ("min_etv", "Targets exactly seen (ETV)", needs.min_etv, etv),
        ("min_target_etv", "Least seen target (lowest ETV)", needs.min_target_etv, lowest_etv),
    )


def area_checks(scene: Scene, areas: Mapping[str, AreaResult], total: Coverage) -> list[Check]:
    needs = scene.requirements
    return _checks_of(
        ("min_coverage", "Floor covered", needs.min_coverage, total.coverage),
        ("min_aqm", "Floor quality (AQM)", needs.min_aqm, total.aqm),
    ) + [
        Check("require", _label_of(area, scene), need.share, areas[area.id].required_share, area.id)
        for area in scene.areas
        if (need := area.requirement)
    ]


def must_be_seen(area: Area, scene: Scene) -> bool:
    """Whether unseen floor in an area counts against some requirement."""
    needs = scene.requirements
    return not area.private and bool(area.require or needs.min_coverage or needs.min_aqm)


def verdict(checks: Iterable[Check]) -> bool | None:
    met = [check.met for check in checks]
    return all(met) if met else None


def _checks_of(*rows: tuple[str, str, float | None, float | None]) -> list[Check]:
    return [Check(key, label, need, got) for key, label, need, got in rows if need is not None]


def _label_of(area: Area, scene: Scene) -> str:
    job = job_words(area, scene)
    if area.private:
        return f"{area.label}: {job}"
    assert area.require
    level = f" at {area.require.level}" if area.require.level else ""
    cameras = f" by {counted(area.require.cameras, 'camera')}" if area.require.cameras > 1 else ""
    return f"{area.label}: {job}{cameras}" if job else f"{area.label} seen{level}{cameras}"
