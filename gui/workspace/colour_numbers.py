"""Which of the theme's colours each camera has."""

import re
from itertools import count

from viewfield.model import Scene


class ColourNumbers:
    """Numbers the cameras from 0, and remembers, so that none changes when others come or go.

    A camera takes the number in its id if that is free, which also holds after reopening the file.
    """

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def forget(self) -> None:
        self._numbers = {}

    def of(self, id_: str, scene: Scene) -> int:
        """The number of a camera. If it is new, so may others of its `scene` be."""
        if id_ not in self._numbers:
            self.learn(scene, id_)
        return self._numbers[id_]

    def learn(self, scene: Scene, *more: str) -> None:
        """Number the cameras of every layout, and `more` ids, that have no number yet."""
        spare = (camera for layout in scene.alternatives for camera in layout.cameras)
        ids = dict.fromkeys([*(camera.id for camera in (*scene.cameras, *spare)), *more])
        # A copy, since an export may be reading on another thread.
        numbers = dict(self._numbers)
        taken = {numbers[id_] for id_ in ids if id_ in numbers}
        free = (number for number in count() if number not in taken)
        for id_ in (id_ for id_ in ids if id_ not in numbers):
            digits = re.search(r"\d{1,6}$", id_)
            wanted = int(digits[0]) - 1 if digits else -1
            numbers[id_] = next(free) if wanted < 0 or wanted in taken else wanted
            taken.add(numbers[id_])
        self._numbers = numbers
