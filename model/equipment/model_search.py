"""Finding camera models by the words that installers use: "dome 4mp 2.8mm"."""

import re
from typing import NamedTuple

from viewfield.model.equipment.camera_models import CameraModel

# These match only in full, so that "2mp" does not find 12MP.
_QUANTITY = re.compile(r"(?<![\w.])\d+(?:\.\d+)?(?:mp|mm|k|p)\b")
_RESOLUTION_NAMES = {
    (1280, 720): "720p",
    (1920, 1080): "1080p full hd fhd",
    (2560, 1440): "1440p 2k qhd",
    (2688, 1520): "1520p 2k",
    (3840, 2160): "2160p 4k uhd",
}


class SearchTerms(NamedTuple):
    """What finds a model: any part of `text`, or the whole of one of `figures`."""

    text: str
    figures: frozenset[str]

    def match(self, words: list[str]) -> bool:
        """Whether every one of the words from `search_words` finds the model."""
        return all(
            word in self.figures if _QUANTITY.fullmatch(word) else word in self.text
            for word in words
        )


def search_words(text: str) -> list[str]:
    """Split a query, spelling "4 Megapixel" as "4mp" and "1920 × 1080" as "1920x1080"."""
    text = re.sub(r"mega-?pixels?", "mp", text.casefold())
    text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    text = re.sub(r"(?<=\d)(?:\.0)?\s*(mp|mm)\b", r"\1", text)
    return re.sub(r"(?<=\d)\s*[x×]\s*(?=\d{3})", "x", text).replace(",", " ").split()


def search_terms(model: CameraModel, also: str = "") -> SearchTerms:
    """Index a model for searching. `also` holds further words that should find it."""
    width, height = model.resolution
    parts = [model.name, model.kind, also, model.resolution_label, f"{width}x{height}"]
    parts.append(_RESOLUTION_NAMES.get(model.resolution, ""))
    if "mp" not in model.resolution_label.lower():
        parts.append(f"{round(width * height / 1e6)}mp")
    if model.focal_length:
        parts.append(f"{model.focal_length:g}mm")
    if model.shape in ("fisheye", "panorama"):
        parts.append(model.shape)
    if model.heads > 1:
        parts.append("multi-head multisensor")
    if model.narrowest:
        parts.append("varifocal zoom")
    text = " ".join(word for part in parts for word in search_words(part))
    # Model numbers are often typed without their hyphens.
    unhyphenated = re.sub(r"[-/]", "", model.name.casefold())
    figures = _QUANTITY.findall(re.sub(r"\b\dx(?=[\d.]+mp)", " ", text))
    return SearchTerms(f"{text} {unhyphenated}", frozenset(figures))
