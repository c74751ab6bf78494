"""The pages of a PDF or a TIFF as the storeys of a building."""

from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from viewfield.model.editing.storeys import neighbour_of, with_storey_added
from viewfield.model.formats.files import errors_in_file, read_bytes
from viewfield.model.images.picture import kind_of
from viewfield.model.importing.imported import Imported
from viewfield.model.importing.pdf_setup import page_setup
from viewfield.model.importing.pictures import DEFAULT_WIDTH, has_scale, import_picture
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene import Scene
from viewfield.model.scene.items import with_items
from viewfield.model.scene.rules import MAX_STOREYS, check_limit


def width_beside(path: Path, page: int, first: int, width: float) -> tuple[float, list[str]]:
    """A page's width at the scale at which the `first` is `width` wide, and a note if they differ."""
    with errors_in_file(path):
        if page == first or kind_of(data := read_bytes(path)) != "PDF":
            return width, []
        ratio = page_setup(data, page).size.real / page_setup(data, first).size.real
    if abs(ratio - 1) < 0.005:
        return width, []
    note = f"Page {page} differs in paper size from page {first}, and was given the same scale."
    return width * ratio, [note]


def import_pages(
    scene: Scene,
    path: Path,
    progress: Progress,
    pages: Sequence[int],
    storey: str = "",
    width: float | None = None,
    centre: complex | None = None,
) -> Imported:
    """Put the first of some pages on `storey`, and each further page a storey higher.

    Storeys are added as needed. `width` and `centre` are as for `import_picture`.
    """
    check_limit("storeys", len(pages), MAX_STOREYS)
    if not scene.storeys:
        scene = with_storey_added(scene)
    storey, ids, notes = storey or scene.first_storey, list[str](), list[str]()
    for number, page in enumerate(pages):
        if (target := neighbour_of(scene, storey, number)) is None:
            scene = with_storey_added(scene)
            target = scene.storeys[-1]
        share = part_of(progress, number, len(pages))
        own = width
        if number and not (width is None and has_scale(path)):
            own, differences = width_beside(path, page, pages[0], width or DEFAULT_WIDTH)
            notes += differences
        scene, added, remarks = import_picture(scene, path, share, page, own, centre)
        plans = [replace(scene.items[id_], storey=target.id) for id_ in added]
        scene = with_items(scene, plans)
        ids += added
        notes += remarks if number == 0 else ()
    summary = f"Put {len(pages):,} pages on a storey each. Calibrating one calibrates them all."
    return Imported(scene, tuple(ids), (summary, *notes))
