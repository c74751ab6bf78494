"""Writing recovery data after each edit, off the interface thread."""

import threading
import time
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from viewfield.gui.features.recovery.slots import Slot
from viewfield.gui.workspace.document import Document
from viewfield.model import Scene
from viewfield.model.formats.files import Stamp

# After writing a large scene it rests this many times as long, so that editing stays smooth.
_PAUSE_FACTOR = 4


class Autosave(QObject):
    """Writes the latest scene to a recovery slot, and clears it while nothing is unsaved."""

    failed = Signal(str)

    def __init__(self, parent: QObject, document: Document, folder: Path) -> None:
        super().__init__(parent)
        self.folder, self._document = folder, document
        self._slot = Slot(folder)
        self._writer = ThreadPoolExecutor(1, "autosave")
        self._pending_write: Future[None] | None = None
        self._closing = threading.Event()
        self._failing = False
        document.settled.connect(self._schedule_write)

    def take_over(self, slot: Slot) -> None:
        """Carry on in a recovered slot, so that there is no moment without a copy."""
        self._writer.submit(self._switch_slot, slot)

    def flush(self) -> None:
        """Wait until the latest edit is on the disk."""
        self._writer.submit(int).result()

    def close(self) -> None:
        if not self._closing.is_set():
            self._closing.set()
            self._writer.submit(self._switch_slot, self._slot)
            self._writer.shutdown()

    def _switch_slot(self, next_slot: Slot) -> None:
        self._slot.clear()
        self._slot.release()
        self._slot = next_slot

    def _schedule_write(self) -> None:
        if self._closing.is_set():
            return
        if self._pending_write:
            self._pending_write.cancel()
        document = self._document
        scene, path = document.committed if document.modified else None, document.path
        origin = path and path.absolute()
        self._pending_write = self._writer.submit(self._write, scene, origin, document.stamp)

    def _write(self, scene: Scene | None, origin: Path | None, stamp: Stamp | None) -> None:
        if scene is None:
            self._slot.clear()
            return
        started = time.thread_time()
        try:
            self._slot.write(scene, origin, stamp)
        except Exception as error:  # Left in the future, it would never be seen.
            if not self._failing:
                self.failed.emit(f"Recovery data cannot be kept, so save often. {error}")
            self._failing = True
        else:
            self._failing = False
        self._closing.wait(_PAUSE_FACTOR * (time.thread_time() - started))
