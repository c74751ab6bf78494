"""Unexpected exceptions: told to the user, written to a log, and survived."""

import logging
import math
import sys
import threading
import time
from contextlib import suppress
from importlib import metadata
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal

from viewfield.gui.workspace.document import Document

_QUIET_SECONDS = 3


class ErrorGuard(QObject):
    """Reports uncaught exceptions, each only now and then: one in painting recurs every frame."""

    caught = Signal(str)

    def __init__(self, parent: QObject, document: Document, log: Path) -> None:
        super().__init__(parent)
        self._log = log
        self._last_reported: dict[tuple[object, ...], float] = {}
        self._logger = logging.Logger("viewfield")
        self._logger.addHandler(logging.StreamHandler())
        with suppress(OSError):
            log.parent.mkdir(parents=True, exist_ok=True)
            file = RotatingFileHandler(log, "a", 2**20, 1, "utf-8", delay=True)
            file.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            self._logger.addHandler(file)
        # The gesture that failed is dropped, once the event that it failed in is over.
        self.caught.connect(lambda _: document.interrupt(), Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        sys.excepthook = self._report
        threading.excepthook = lambda hook_args: self._report(
            hook_args.exc_type, hook_args.exc_value or hook_args.exc_type(), hook_args.exc_traceback
        )

    def _report(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        last = trace
        while last and last.tb_next:
            last = last.tb_next
        origin = (kind, last and last.tb_frame.f_code, last and last.tb_lineno)
        if time.monotonic() < self._last_reported.get(origin, -math.inf) + _QUIET_SECONDS:
            return
        self._last_reported[origin] = time.monotonic()
        with suppress(OSError):
            version = metadata.version("viewfield")
            self._logger.error("Viewfield %s", version, exc_info=(kind, error, trace))
        self.caught.emit(
            f"Something went wrong ({kind.__name__}: {str(error)[:200]}). Your scene is still open "
            f"and can be saved. The details are in {self._log}"
        )
