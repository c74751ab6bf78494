"""Reading an installer's logo from a file."""

from pathlib import Path

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import errors_in_file, read_bytes
from viewfield.model.images.logo import MAX_MEGABYTES, prepare_logo


def read_logo(path: Path) -> bytes:
    """Read a picture file and give it as `prepare_logo` does. A SceneError names the file."""
    with errors_in_file(path):
        if (size := path.stat().st_size) > MAX_MEGABYTES * 10**6:
            raise SceneError(
                f"the file is {size / 10**6:,.1f} MB, but a logo may be at most {MAX_MEGABYTES} MB"
            )
        return prepare_logo(read_bytes(path))
