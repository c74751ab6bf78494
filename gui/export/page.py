"""The interactive page: one HTML file that holds its data, script and style."""

import base64
import gzip
import hashlib
import html
from dataclasses import asdict
from importlib.resources import files
from pathlib import Path
from string import Template

import msgspec

from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.layers.floor import level_swatches
from viewfield.gui.canvas.layers.underlay import prepare_underlays
from viewfield.gui.canvas.night import NIGHT
from viewfield.gui.export.page_pictures import camera_picture, storey_pictures
from viewfield.gui.export.request import ExportRequest
from viewfield.gui.theme import DARK, LIGHT
from viewfield.model import Camera, Result
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.exporting.page.design import design_data
from viewfield.model.exporting.page.packing import Json
from viewfield.model.exporting.text import xml_safe
from viewfield.model.formats.files import atomic_write
from viewfield.model.progress import Progress, part_of

_SCRIPTS = "combine.js", "plan.js", "gestures.js", "probe.js", "page.js"


def write_page(request: ExportRequest, path: Path, progress: Progress) -> None:
    with atomic_write(path) as draft:
        packed = gzip.compress(msgspec.json.encode(_data(request, progress)), 6, mtime=0)
        script = "\n".join(map(_resource, _SCRIPTS))
        page = Template(_resource("page.html")).substitute(
            title=html.escape(xml_safe(request.scene.name or "Camera design")),
            caption=html.escape(xml_safe(request.caption)),
            style=_resource("page.css"),
            script=script,
            digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
            # In base 64, nothing that a user typed can end the element.
            data=base64.b64encode(packed).decode(),
        )
        draft.write_bytes(page.encode())
        progress(1)


def _resource(name: str) -> str:
    return (files("viewfield.resources") / "page" / name).read_text(encoding="utf-8")


def _data(request: ExportRequest, progress: Progress) -> Json:
    scene, look = request.scene, request.look or Look()

    def describe(result: Result, camera: Camera) -> Json:
        colour = look.colour_index(camera, result.scene)
        return {"colour": colour, "picture": camera_picture(result, camera)}

    prepare_underlays(scene, part_of(progress, 0, 20))
    result = evaluate_unchecked(scene, request.result, request.time, part_of(progress, 1, 20))
    data = design_data(scene, request.time, describe, lambda share: progress(0.1 + 0.8 * share))
    data["start"] |= {"floor": look.floor, "storey": request.pictured.scene.first_storey}
    quality, labels = scene.settings.quality, {each.id: each.label for each in scene.storeys}
    return data | {
        "storeys": [
            {"id": id_, "name": labels.get(id_, ""), **storey_pictures(part)}
            for id_, part in result.storeys.items()
        ],
        "levels": [swatch.label for swatch in level_swatches(quality, LIGHT)],
        "themes": {
            theme.name: asdict(theme)
            | {"levels": [swatch.colour.name() for swatch in level_swatches(quality, theme)]}
            for theme in (LIGHT, DARK, NIGHT)
        },
    }
