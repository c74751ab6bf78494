"""What holds the cameras of a real design."""

from collections.abc import Mapping

from viewfield.model.building.mounts import Holder, holders_in
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.scene import Scene


def holders_shown(scene: Scene) -> dict[str, Holder]:
    """What holds each camera, by its id. A scene with no jobs is not asked, and gives none."""
    return holders_in(scene) if has_jobs(scene) else {}


def poles_among(holders: Mapping[str, Holder]) -> frozenset[str]:
    return frozenset(id_ for id_, holder in holders.items() if holder == "pole")
