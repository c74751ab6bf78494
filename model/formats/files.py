"""Reading users' files, and writing files so that a failure leaves the old one whole."""

import codecs
import math
import os
import shutil
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from viewfield.model.errors import SceneError

MAX_FILE_BYTES = 256 * 2**20
# A file's time of change and its size, by which a change by someone else is noticed.
Stamp = tuple[int, int]
# The seconds between tries at a file that another program holds.
_RETRY_DELAYS = (0.02, 0.05, 0.1, 0.2, 0.3, 0.4)

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def errors_in_file(path: Path) -> Iterator[None]:
    """Put the file's name in front of any SceneError, and turn an OSError into one."""
    try:
        yield
    except SceneError as error:
        raise error.inside(path) from None
    except OSError as error:
        raise SceneError(f"{path}: cannot be read: {error.strerror or error}") from None


def file_stamp(path: Path | None) -> Stamp | None:
    """A file's stamp, or None if there is no file."""
    with suppress(OSError):
        if path:
            status = path.stat()
            return status.st_mtime_ns, status.st_size
    return None


def check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise SceneError(f"the file is {math.ceil(size / 2**20):,} MB, but the limit is 256 MB")


def read_bytes(path: Path) -> bytes:
    check_size(path.stat().st_size)
    with path.open("rb") as file:
        # A pipe or a device reports no size, so the limit is also kept while reading.
        data = bytearray()
        while chunk := file.read(2**20):
            data += chunk
            check_size(len(data))
    return bytes(data)


def unicode_encoding(data: bytes) -> str:
    """The encoding that a byte-order mark or the pattern of zero bytes shows, else UTF-8."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) > 1 and (data[0] == 0) != (data[1] == 0):
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return "utf-8"


def decode(data: bytes) -> str:
    """Decode UTF-8, UTF-16 or UTF-32. Raises SceneError, naming the line that is none of these."""
    encoding = unicode_encoding(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = error.object[: error.start].decode(encoding, "replace").count("\n") + 1
        raise SceneError(
            f"line {line}: this is not UTF-8 or UTF-16 text; save it as UTF-8"
        ) from None


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Give a path to write beside `path`, which replaces it only once the writing has succeeded."""
    destination = Path(os.path.realpath(path))
    draft = destination.parent / f".{uuid.uuid4().hex}{destination.suffix}"
    try:
        if destination.exists() and not destination.is_file():
            raise OSError(
                0, "it is a folder" if destination.is_dir() else "it is not an ordinary file"
            )
        if destination.exists() and not os.access(destination, os.W_OK):
            raise PermissionError(0, "the file is read-only")
        draft.touch()
        yield draft
        _retry_while_held(lambda: _flush_to_disk(draft))
        with suppress(FileNotFoundError):
            shutil.copymode(destination, draft)
        _retry_while_held(lambda: draft.replace(destination))
    except OSError as error:
        reassurance = " The existing file is unchanged." if os.path.isfile(destination) else ""  # noqa: PTH113
        raise SceneError(
            f"{path}: cannot be written: {error.strerror or error}.{reassurance}"
        ) from None
    finally:
        with suppress(OSError):
            draft.unlink()


def _flush_to_disk(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def _retry_while_held(action: Callable[[], object]) -> None:
    """Run an action, trying again for a second or so while access is denied.

    Windows denies access to a file that is open elsewhere, often only for a moment.
    """
    for delay in _RETRY_DELAYS:
        with suppress(PermissionError):
            action()
            return
        time.sleep(delay)
    try:
        action()
    except PermissionError as error:
        raise PermissionError(
            error.errno,
            "access is denied, probably because it is open in another program, such as Excel, "
            "a sync client or a virus scanner. Close it there, or choose another name",
        ) from None
