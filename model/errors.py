"""The one error that bad input raises."""


class SceneError(ValueError):
    """Input that cannot be used. The message names the place and the cause, for a person.

    The message's parts are attributes too. `where` runs from the outermost place inwards, such as
    the file and then the object. `key` is the key at fault, and `point` the x and y of the fault.
    """

    def __init__(
        self,
        cause: str = "",
        *,
        where: tuple[str, ...] = (),
        key: str = "",
        point: tuple[float, float] | None = None,
    ) -> None:
        self.cause, self.where, self.key, self.point = cause, where, key, point
        at = f" at ({point[0]:g}, {point[1]:g})" if point else ""
        super().__init__(": ".join(filter(None, [*where, key, f"{cause}{at}"])))

    def inside(self, place: object) -> "SceneError":
        """The same error, with a wider place in front, such as the file that it was found in."""
        where = (str(place), *self.where)
        return SceneError(self.cause, where=where, key=self.key, point=self.point)
