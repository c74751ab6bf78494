"""The world file beside a picture, which gives the size and the place of its pixels."""

from pathlib import Path

import numpy as np

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import decode, read_bytes
from viewfield.model.images.picture import decoding, open_raster
from viewfield.model.importing.geotiff import Ground, ground_in_system

# No pixel is a tenth of a millimetre wide, so smaller figures are degrees.
_FINEST_PIXEL = 1e-4


def ground_beside(path: Path, data: bytes) -> tuple[Ground | None, tuple[str, ...]]:
    """The ground that a bitmap shows, if it has a world file, and a note on how that was read."""
    kind = path.suffix[1:].lower()
    world = _beside(path, f"{kind[:1]}{kind[-1:]}w", f"{kind}w", "wld")
    if world is None:
        return None, ()
    from pyproj import CRS
    from pyproj.exceptions import ProjError

    with decoding():
        columns, rows = open_raster(data).size
    system = _beside(path, "prj")
    try:
        figures = np.array(decode(read_bytes(world)).replace(",", ".").split(), float)
        across, down, first = figures.view(complex).tolist()
        size = complex(abs(across) * columns, abs(down) * rows)
        if not (np.isfinite(figures).all() and across and down):
            raise ValueError(figures)
        if not system and abs(across) > _FINEST_PIXEL:
            return Ground(size), (f"{world.name} names no unit, so metres were assumed.",)
        # The file places the middle of the first pixel.
        along, below = np.array([[0, 1, 0.5, 0.5], [0.5, 0.5, 1, 0]])
        sides = first + (along * columns - 0.5) * across + (below * rows - 0.5) * down
        crs = CRS.from_wkt(decode(read_bytes(system))) if system else CRS.from_epsg(4326)
        ground = ground_in_system(sides, crs)
        if not np.isfinite(ground.size):
            raise ValueError(figures)
        return ground, (f"Read {world.name} in {crs.name}.",)
    except (ValueError, OSError, SceneError, ProjError):
        return None, (f"Ignored {world.name}, as it or its .prj file cannot be read.",)


def _beside(path: Path, *endings: str) -> Path | None:
    others = (path.with_suffix(f".{each}") for end in endings for each in (end, end.upper()))
    return next((other for other in others if other.is_file()), None)
