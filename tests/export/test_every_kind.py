"""What must hold for every kind of export."""

from dataclasses import replace

import openpyxl
import pypdfium2 as pdfium
import pytest

from tests.export.sites import exported, moving, scene_of, site
from viewfield.gui.canvas.frame import Look
from viewfield.gui.export.formats import FORMATS
from viewfield.gui.export.request import ExportRequest
from viewfield.model import evaluate
from viewfield.model.progress import no_progress

pytestmark = pytest.mark.usefixtures("qapp")
CAPTION = "Without Door (not the current design)"


def words_in(path):
    if path.suffix == ".pdf":
        return " ".join(pages_of(path))
    if path.suffix == ".xlsx":
        return str([list(sheet.values) for sheet in openpyxl.load_workbook(path)])
    return path.read_text("utf-8")


def pages_of(path):
    return [page.get_textpage().get_text_range() for page in pdfium.PdfDocument(path.read_bytes())]


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_stand_in_says_that_it_is_one(suffix, tmp_path):
    scene = scene_of(moving())
    request = ExportRequest(scene, evaluate(scene), width=640)
    own, other = tmp_path / f"own{suffix}", tmp_path / f"other{suffix}"
    FORMATS[suffix].write(request, own, no_progress)
    FORMATS[suffix].write(replace(request, stand_in="Without Door"), other, no_progress)
    if suffix in (".png", ".gif"):
        assert own.read_bytes() != other.read_bytes()
    else:
        assert CAPTION in words_in(other) and "current design" not in words_in(own)
    if suffix == ".pdf":
        assert all(CAPTION in page for page in pages_of(other))


def test_a_simulated_moment_marks_only_the_files_that_show_it():
    scene = scene_of(site())
    request = ExportRequest(scene, evaluate(scene), look=Look(crowd=object()), stand_in="Lookahead")
    unmarked = {suffix for suffix, kind in FORMATS.items() if not kind.fitted(request).caption}
    assert unmarked == {".pdf", ".html", ".gif"}


@pytest.mark.parametrize("suffix", FORMATS)
def test_names_taken_from_a_file_name_that_is_not_utf8(suffix, tmp_path):
    document = moving() | {"name": "caf\udce9"}
    for key in ("cameras", "targets", "areas"):
        document[key][0]["name"] = "caf\udce9"
    path = exported(tmp_path, f"a{suffix}", document=document)
    if suffix in (".png", ".gif"):
        assert path.stat().st_size
    else:
        assert "caf" in words_in(path)


@pytest.mark.parametrize("suffix", [".pdf", ".html", ".xlsx", ".csv"])
@pytest.mark.parametrize("heading", [-5.86, 354.14])
def test_a_heading_reads_the_same_everywhere(suffix, heading, tmp_path):
    document = site()
    document["cameras"][0]["heading"] = heading
    words = words_in(exported(tmp_path, f"a{suffix}", document=document))
    assert str(heading) in words.replace("−", "-")
