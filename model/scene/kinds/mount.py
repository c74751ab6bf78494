"""Places where new cameras may go."""

from viewfield.model.scene.kinds.base import Body


class Mount(Body, frozen=True, kw_only=True):
    """Where new cameras may be placed: along a line, or within any other outline."""

    kind = "mount"
    plural = "mounts"
