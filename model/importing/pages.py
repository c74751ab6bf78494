"""The pages of a PDF or a TIFF as the storeys of a building."""

from collections.abc import Sequence
from pathlib import Path

from msgspec.structs import replace

from viewfield.model.editing.storeys import neighbour_of, with_storey_added
from viewfield.model.importing.imported import Imported
from viewfield.model.importing.pictures import import_picture
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene import Scene
from viewfield.model.scene.items import with_items
from viewfield.model.scene.rules import MAX_STOREYS, check_limit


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
        scene, added, remarks = import_picture(scene, path, share, page, width, centre)
        plans = [replace(scene.items[id_], storey=target.id) for id_ in added]
        scene = with_items(scene, plans)
        ids += added
        notes += remarks if number == 0 else ()
    summary = f"Put {len(pages):,} pages on a storey each. Calibrating one calibrates them all."
    return Imported(scene, tuple(ids), (summary, *notes))
