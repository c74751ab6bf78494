"""Drawing any part of an SVG, at any size, with resvg."""

import json
import subprocess
import sys
from typing import Any
from xml.etree import ElementTree

from viewfield.model.errors import SceneError
from viewfield.model.images.ink import Crop
from viewfield.model.images.svg import sealed
from viewfield.model.images.svg_styles import non_scaling_strokes

# For these, resvg fills a layer many times the size of a close view, which takes seconds.
_LAYERED = {"pattern", "clipPath", "mask"}
_RESVG_PROGRAM = (
    "import json, sys, resvg_py;"
    "sys.stdout.buffer.write(resvg_py.svg_to_bytes(**json.load(sys.stdin)))"
)


class SvgRenderer:
    """An SVG ready to be drawn, by one thread at a time. `font` stands in for missing fonts."""

    def __init__(self, image: bytes, font: str = "Arial") -> None:
        copy = sealed(image)
        self._root, self._font = copy.root, font
        self.size = copy.size
        tags = {element.tag for element in self._root.iter()}
        self._has_text = "text" in tags
        self.suits_close_views = tags.isdisjoint(_LAYERED)
        width, height = map(repr, self.size)
        self._root.attrib |= {"x": "0", "y": "0", "width": width, "height": height}
        self._root.set("overflow", "visible")
        self._source = ElementTree.tostring(self._root, encoding="unicode")
        strokes = non_scaling_strokes(self._root) if "non-scaling-stroke" in self._source else []
        self._strokes = [(shape, shape.get("style", "").rstrip("; "), w) for shape, w in strokes]

    def png(self, pixels: tuple[float, float], crop: Crop) -> bytes:
        """The part `crop`, on white, of the picture stretched to `pixels` across and down."""
        across, down = pixels[0] / self.size[0], pixels[1] / self.size[1]
        # The picture keeps its own viewBox, to which its percentages refer.
        source = (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{crop.width}" height="{crop.height}">'
            f'<g transform="matrix({across} 0 0 {down} {-crop.left} {-crop.top})">'
            f"{self._source_at((across * down) ** 0.5)}</g></svg>"
        )
        options = {
            "svg_string": source,
            "background": "white",
            "dpi": 96,
            "skip_system_fonts": not self._has_text,
            **dict.fromkeys(("font_family", "serif_family", "sans_serif_family"), self._font),
        }
        return _draw(options) if self.suits_close_views else _draw_in_own_process(options)

    def _source_at(self, zoom: float) -> str:
        if not self._strokes:
            return self._source
        for shape, style, width in self._strokes:
            shape.set("style", f"{style};stroke-width:{width / zoom}".lstrip(";"))
        return ElementTree.tostring(self._root, encoding="unicode")


def _draw(options: dict[str, Any]) -> bytes:
    import resvg_py

    try:
        return resvg_py.svg_to_bytes(**options)
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A Rust panic is not an Exception.
        raise SceneError(f"the SVG cannot be drawn: {error}") from None


def _draw_in_own_process(options: dict[str, Any]) -> bytes:
    """resvg holds Python's lock, so a slow drawing on any thread would stop the window too."""
    # -P keeps modules in the current folder from being imported.
    command = [sys.executable, "-P", "-c", _RESVG_PROGRAM]
    try:
        done = subprocess.run(
            command, input=json.dumps(options).encode(), capture_output=True, check=False
        )
    except OSError:
        return _draw(options)
    if done.returncode:
        lines = done.stderr.decode(errors="replace").splitlines()
        cause = lines[-1].split(": ", 1)[-1] if lines else "the renderer stopped"
        raise SceneError(f"the SVG cannot be drawn: {cause}")
    return done.stdout
