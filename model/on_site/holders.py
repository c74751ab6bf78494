"""What holds the cameras of a real design."""

from collections.abc import Mapping

from viewfield.model.building.mounts import Holder, supports_of
from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.scene import Scene


def holders_in(scene: Scene) -> dict[str, Holder]:
    """What holds each camera, by its id. A scene with no jobs is not asked, and gives none."""
    if not has_jobs(scene):
        return {}
    storeys = {scene.storey_of(camera) for camera in scene.cameras}
    supports = {storey: supports_of(scene, storey) for storey in storeys}
    return {c.id: supports[scene.storey_of(c)].holder_of(c) for c in scene.cameras}


def poles_among(holders: Mapping[str, Holder]) -> frozenset[str]:
    return frozenset(id_ for id_, holder in holders.items() if holder == "pole")
