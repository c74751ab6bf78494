"""A picture, or a page of a PDF, as an underlay."""

import io
import math
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import MAX_FILE_BYTES, errors_in_file, read_bytes
from viewfield.model.formats.projection import middle_of, origin_at, to_local
from viewfield.model.geometry import Points, as_pair, round_off
from viewfield.model.images.picture import check_pixels, decoding, kind_of, open_raster
from viewfield.model.images.svg import sealed
from viewfield.model.importing.file_kinds import OTHER_PICTURE
from viewfield.model.importing.geotiff import Ground, ground_of, tiff_pages
from viewfield.model.importing.imported import Imported, add_imported
from viewfield.model.importing.pdf_page import check_page, pdf_page_count, render_page
from viewfield.model.importing.pdf_setup import METRES_PER_POINT, page_setup
from viewfield.model.importing.world_file import ground_beside
from viewfield.model.progress import Progress
from viewfield.model.scene import Rectangle, Scene, Underlay
from viewfield.model.scene.items import new_id
from viewfield.model.units import LENGTH

if TYPE_CHECKING:
    from PIL.Image import Image

DEFAULT_WIDTH = 30.0
# A scene file holds three bytes in four characters, and the rest of the scene needs some room.
MAX_STORED_BYTES = MAX_FILE_BYTES * 3 // 4 - 2 * 2**20

# Further than this from the scene's map, in metres, a GeoTIFF is taken for another site.
_MAX_SITE_DISTANCE = 50_000
_LIKELY_WIDTHS = 4, 5000
_EXIF_ORIENTATION = 0x0112
_PNG_MODES = ("1", "L", "LA", "P", "RGB", "RGBA")


class _StoredImage(NamedTuple):
    """A picture as the scene holds it. `height_share` is its height divided by its width."""

    image: bytes
    height_share: float
    notes: tuple[str, ...] = ()


def page_count(path: Path) -> int:
    with errors_in_file(path):
        return _pages_in(read_bytes(path))


def has_scale(path: Path) -> bool:
    """Whether the picture says how large it is on the ground, as a GeoTIFF does."""
    with errors_in_file(path):
        return _ground_in(path, read_bytes(path), 1)[0] is not None


def import_picture(
    scene: Scene,
    path: Path,
    progress: Progress,
    page: int = 1,
    width: float | None = None,
    centre: complex | None = None,
) -> Imported:
    """Add a picture to a scene as one locked underlay, `width` metres wide.

    Its bottom-left corner is at the origin unless `centre` is given. A picture that holds its own
    size and place has them, unless `width` is given.
    """
    with errors_in_file(path):
        if width is not None and not 0 < width < math.inf:
            raise SceneError("the width must be more than 0")
        data = read_bytes(path)
        pages = _pages_in(data)
        check_page(page, pages)
        image, height_share, notes = _image_to_store(scene, data, page, progress)
        _check_room(scene, image)
        progress(1)
        ground, remarks = _ground_in(path, data, page) if width is None else (None, ())
        notes += remarks
        if ground:
            width, height_share = ground.size.real, ground.size.imag / ground.size.real
            across, down = (
                scene.units.number(width, LENGTH, 1),
                scene.units.length(ground.size.imag, 1),
            )
            notes += (f"By its own scale, it is {across} × {down}.",)
            if not _LIKELY_WIDTHS[0] < width < _LIKELY_WIDTHS[1]:
                notes += ("That is an unlikely size for a site: calibrate it on a known length.",)
        elif width is None:
            width = DEFAULT_WIDTH
            across = scene.units.length(width, trim=True)
            notes += (f"The plan is {across} wide for now: calibrate it on a known length.",)
        size = complex(width, width * height_share)
        underlay = Underlay(
            id=new_id(scene, "plan"),
            name=path.stem if pages == 1 else f"{path.stem}, page {page}",
            locked=True,
            outline=Rectangle((round_off(size.real), round_off(size.imag))),
            position=as_pair(size / 2 if centre is None else centre),
            image=image,
        )
        if ground and ground.sides is not None:
            scene, underlay = _georeferenced(scene, underlay, ground.sides)
        return add_imported(scene, [underlay], notes)


def _ground_in(path: Path, data: bytes, page: int) -> tuple[Ground | None, tuple[str, ...]]:
    kind = kind_of(data)
    if kind == "PDF" and (setup := page_setup(data, page)).ratios:
        note = f"The page is set up to measure at 1:{setup.ratios[0]:g}."
        return Ground(setup.size * METRES_PER_POINT * setup.ratios[0]), (note,)
    if kind == "TIFF" and (ground := ground_of(list(tiff_pages(data).values())[page - 1])):
        return ground, ()
    return (None, ()) if kind in (None, "PDF", "SVG") else ground_beside(path, data)


def _georeferenced(scene: Scene, underlay: Underlay, sides: Points) -> tuple[Scene, Underlay]:
    """Put a GeoTIFF where the scene's map has it. An empty scene takes its place from the picture."""
    origin = scene.reference.origin
    if origin is None:
        if scene.items:
            return scene, underlay
        origin = origin_at(-underlay.point, middle_of(sides))
        scene = replace(scene, reference=replace(scene.reference, origin=origin))
    left, right = to_local(sides[:2], origin).tolist()
    if not abs(left) < _MAX_SITE_DISTANCE:
        return scene, underlay
    rotation = round(float(np.angle(right - left, deg=True)), 3)
    return scene, replace(underlay, position=as_pair((left + right) / 2), rotation=rotation)


def read_pixels(data: bytes, page: int, progress: Progress) -> tuple["Image", bool]:
    """Decode a page, upright and in a mode that PNG holds.

    The flag says whether the file was so already, and can be stored as it is.
    """
    from PIL import ImageOps

    kind = kind_of(data)
    if kind == "PDF":
        progress(0)
        return render_page(data, page), False
    with decoding():
        picture: Image = open_raster(data, progress)
        if kind == "TIFF":
            picture.seek(list(tiff_pages(data))[page - 1])
        check_pixels(picture)
        needs_turning = picture.getexif().get(_EXIF_ORIENTATION, 1) in range(2, 9)
        picture.load()
        if needs_turning:
            ImageOps.exif_transpose(picture, in_place=True)
        if picture.mode in _PNG_MODES:
            return picture, kind in ("PNG", "JPEG") and not needs_turning
        return _in_eight_bits(picture), False


def _pages_in(data: bytes) -> int:
    match kind_of(data):
        case None if data[4:8] == b"ftyp":
            raise SceneError(OTHER_PICTURE)
        case None:
            found = "this is not a PNG, JPEG, TIFF, SVG or PDF file"
            raise SceneError(found if data else "the file is empty")
        case "PDF":
            return pdf_page_count(data)
        case "TIFF":
            with decoding():
                open_raster(data)
            return len(tiff_pages(data))
        case _:
            return 1


def _check_room(scene: Scene, image: bytes) -> None:
    size = len(image) + sum(len(underlay.image) for underlay in scene.underlays)
    if size > MAX_STORED_BYTES:
        raise SceneError(
            f"the scene's pictures would take {math.ceil(size / 2**20):,} MB, but a scene file has "
            f"room for {MAX_STORED_BYTES // 2**20} MB; save the picture smaller or as a JPEG"
        )


def _image_to_store(scene: Scene, data: bytes, page: int, progress: Progress) -> _StoredImage:
    kind = kind_of(data)
    if kind in ("PNG", "JPEG", "SVG"):
        _check_room(scene, data)
    if kind == "SVG":
        return _stored_svg(data)
    picture, is_unchanged = read_pixels(data, page, lambda share: progress(share / 2))
    height_share = picture.height / picture.width
    if kind == "TIFF":
        # A fax has pixels twice as tall as they are wide.
        across, down = map(float, picture.info.get("dpi", (1, 1)))
        height_share *= across / down if down > 0 and 0.2 < across / down < 5 else 1
    if is_unchanged:
        return _StoredImage(data, height_share)
    lossy = kind == "JPEG" or picture.info.get("compression") in ("jpeg", "tiff_jpeg")
    lossy |= kind == "WEBP" and b"VP8L" not in data[:100]
    return _StoredImage(_encoded(picture, lossy, progress), height_share)


def _stored_svg(data: bytes) -> _StoredImage:
    copy = sealed(data)
    width, height = copy.size
    return _StoredImage(copy.data if copy.links_removed else data, height / width, copy.notes)


def _in_eight_bits(picture: "Image") -> "Image":
    from PIL import Image

    if not picture.mode.startswith(("I", "F")):
        return picture.convert("RGBA" if picture.has_transparency_data else "RGB")
    # Scanners put 10, 12 or 16 bits in a sample, so the brightest one is taken for white.
    samples = np.array(picture, np.float32)
    np.nan_to_num(samples, copy=False, posinf=0, neginf=0)
    samples *= 255 / (samples.max() or 1)
    return Image.fromarray(samples.clip(0, 255, out=samples).round(out=samples).astype(np.uint8))


def _encoded(picture: "Image", lossy: bool, progress: Progress) -> bytes:
    class Cancellable(io.BytesIO):
        def write(self, chunk: Any, /) -> int:
            # The final size is unknown, so the share only creeps towards the end.
            progress(1 - 0.5 / (1 + self.tell() / 2**21))
            return super().write(chunk)

    file = Cancellable()
    if lossy and picture.mode in ("L", "RGB") and max(picture.size) <= 65_500:
        picture.save(file, "JPEG", quality=95, subsampling=0)
    else:
        picture.save(file, "PNG", compress_level=4, icc_profile=None)
    return file.getvalue()
