"""The one error that bad input raises."""


class SceneError(ValueError):
    """Input that cannot be used. The message names the place and the cause, for a person."""
