"""The kinds of requirement, each in a module of its own. CONTRIBUTING.md says how to add one."""

from viewfield.model.requirements.area import AreaSeen
from viewfield.model.requirements.base import Requirement
from viewfield.model.requirements.floor import MinAqm, MinCoverage
from viewfield.model.requirements.guarded import Guarded
from viewfield.model.requirements.privacy import KeptPrivate
from viewfield.model.requirements.targets import MinEtv, MinTargetEtv
from viewfield.model.scene import Scene

KINDS: list[type[Requirement]] = [
    MinEtv,
    MinTargetEtv,
    MinCoverage,
    MinAqm,
    AreaSeen,
    KeptPrivate,
    Guarded,
]


def requirements_of(scene: Scene) -> list[Requirement]:
    """Those on the whole scene first, and then those on areas in the areas' order."""
    order: dict[str | None, int] = {area.id: number for number, area in enumerate(scene.areas)}
    found = (requirement for kind in KINDS for requirement in kind.all_in(scene))
    return sorted(found, key=lambda requirement: order.get(requirement.subject, -1))


def areas_to_see(scene: Scene) -> set[str]:
    """The ids of the areas whose unseen floor counts against some requirement."""
    return {area.id for each in requirements_of(scene) for area in each.areas_to_see}
