"""Recovery files. Each window locks a slot of its own, so a slot with no live lock is a crash's."""

import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile

from viewfield.model import Scene
from viewfield.model.formats.files import atomic_write
from viewfield.model.formats.scene_file import dumps


class Slot:
    """A recovery file, with its lock and a note of the path that the scene came from."""

    def __init__(self, folder: Path, name: str | None = None) -> None:
        self.file = folder / f"{name or uuid.uuid4().hex}.json"
        self._origin = self.file.with_suffix(".path")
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

    def write(self, scene: Scene, origin: Path | None) -> None:
        self.file.parent.mkdir(parents=True, exist_ok=True)
        self.claim()
        if origin != self.origin:
            # No crash may leave one scene beside the path of another.
            self.clear()
            self._origin.write_text(str(origin or ""), "utf-8", "surrogateescape")
        with atomic_write(self.file) as draft:
            draft.write_bytes(dumps(scene).encode("utf-8", "backslashreplace"))

    def clear(self) -> None:
        for file in (self.file, self._origin):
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
