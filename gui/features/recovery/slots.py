"""Recovery files. Each window locks a slot of its own, so a slot with no live lock is a crash's."""

import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile

from viewfield.model import Scene
from viewfield.model.formats.files import Stamp, atomic_write
from viewfield.model.formats.scene_file import dumps


class Slot:
    """A recovery file, with its lock and notes of the file that the scene came from."""

    def __init__(self, folder: Path, name: str | None = None) -> None:
        self.file = folder / f"{name or uuid.uuid4().hex}.json"
        self._origin = self.file.with_suffix(".path")
        self._stamp = self.file.with_suffix(".stamp")
        self._lock = QLockFile(str(self.file.with_suffix(".lock")))
        # A lock goes stale when its process ends, and never by age.
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        """Take the lock. Return False if a running editor holds it."""
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    @property
    def origin(self) -> Path | None:
        with suppress(OSError):
            name = self._origin.read_text("utf-8", "surrogateescape")
            return Path(name) if name else None
        return None

    @property
    def stamp(self) -> Stamp | None:
        """The stamp that `origin` had when the scene was read from it, if that is known."""
        with suppress(OSError, ValueError):
            time, size = map(int, self._stamp.read_text("ascii").split())
            return time, size
        return None

    def write(self, scene: Scene, origin: Path | None, stamp: Stamp | None) -> None:
        self.file.parent.mkdir(parents=True, exist_ok=True)
        self.claim()
        if (origin, stamp) != (self.origin, self.stamp):
            # No crash may leave one scene beside the notes of another.
            self.clear()
            self._origin.write_text(str(origin or ""), "utf-8", "surrogateescape")
            self._stamp.write_text(" ".join(map(str, stamp or ())), "ascii")
        with atomic_write(self.file) as draft:
            draft.write_bytes(dumps(scene).encode("utf-8", "backslashreplace"))

    def clear(self) -> None:
        for file in (self.file, self._origin, self._stamp):
            with suppress(OSError):
                file.unlink()


def abandoned(folder: Path) -> Iterator[Slot]:
    """Yield the slots that crashed windows left, newest first, claiming each."""
    files = []
    for file in folder.glob("[!.]*.json"):
        with suppress(OSError):
            files.append((file.stat().st_mtime, file.stem))
    for _, name in sorted(files, reverse=True):
        slot = Slot(folder, name)
        if slot.claim() and slot.file.exists():
            yield slot
