import base64
import io
import struct
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from viewfield.model import Rectangle, Scene, SceneError
from viewfield.model.images.picture import header_of, on_paper
from viewfield.model.importing import pictures
from viewfield.model.importing.pictures import import_picture, page_count
from viewfield.model.progress import no_progress
from viewfield.model.scene import Underlay
from viewfield.model.scene.rules import check_scene

REAL = Path(__file__).parents[3] / "shared" / "real" / "plans"


def marked(size=(80, 40)):
    """White, with a black top-left quarter."""
    picture = Image.new("L", size, 255)
    picture.paste(0, (0, 0, size[0] // 2, size[1] // 2))
    return picture


def encoded(picture, kind="PNG", **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def quarters(underlay):
    """Which of the top left, top right, bottom left and bottom right are dark."""
    picture = on_paper(Image.open(io.BytesIO(underlay.image))).convert("L")
    return list(np.asarray(picture.resize((2, 2), Image.Resampling.BOX)).ravel() < 100)


def claiming(width, height):
    """A PNG whose header gives a size that its data does not have."""
    data = encoded(marked())
    chunk = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + chunk + struct.pack(">I", zlib.crc32(chunk)) + data[33:]


@pytest.fixture
def file(tmp_path):
    return tmp_path / "Ground floor.dat"


@pytest.fixture
def bring(file):
    def bring(data, scene=None, progress=no_progress, **options):
        file.write_bytes(data)
        return import_picture(scene or Scene(), file, progress, **options).scene.underlays[-1]

    return bring


def test_a_picture_becomes_a_locked_underlay_at_the_origin(bring, file):
    plan = bring(data := encoded(marked()))
    assert (plan.name, plan.locked, plan.image) == ("Ground floor", True, data)
    assert plan.shape.box == (0, 0, 30, 15)
    assert "calibrate" in import_picture(Scene(), file, no_progress).notes[0]
    placed = import_picture(Scene(underlays=(plan,)), file, no_progress, width=8, centre=1 + 1j)
    assert placed.scene.items[placed.ids[0]].shape.box == (-3, -1, 5, 3)
    assert not placed.notes


@pytest.mark.parametrize(
    ("kind", "mode"),
    [("PNG", mode) for mode in ("1", "P", "LA", "RGBA", "I;16")]
    + [("JPEG", mode) for mode in ("L", "RGB", "CMYK")]
    + [("TIFF", mode) for mode in ("1", "P", "RGB", "CMYK", "I;16", "I;16B", "F")],
)
def test_every_kind_of_pixel(bring, kind, mode):
    if mode.startswith("I;16"):
        samples = np.asarray(marked(), int) * 200 + 3000
        picture = Image.fromarray(samples.astype(">u2" if mode.endswith("B") else "<u2"))
    else:
        picture = marked().convert(mode)
    assert quarters(bring(encoded(picture, kind))) == [1, 0, 0, 0]


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "TIFF"])
@pytest.mark.parametrize(
    ("orientation", "corner"), list(enumerate([0, 1, 3, 2, 0, 1, 3, 2], start=1))
)
def test_exif_orientation(bring, kind, orientation, corner):
    exif = Image.Exif()
    exif[0x0112] = orientation
    plan = bring(encoded(marked(), kind, exif=exif))
    assert quarters(plan) == [at == corner for at in range(4)]
    assert plan.outline.size == (30, 15 if orientation < 5 else 60)
    assert Image.open(io.BytesIO(plan.image)).getexif().get(0x0112, 1) == 1


def test_a_fax_keeps_its_true_proportions(bring):
    fax = encoded(marked().convert("1"), "TIFF", dpi=(200, 100), compression="group4")
    assert bring(fax).outline.size == (30, 30)


@pytest.mark.parametrize("kind", ["TIFF", "PDF"])
def test_pages(bring, file, kind):
    second = marked((40, 400)).rotate(180)
    data = encoded(marked(), kind, save_all=True, append_images=[second])
    plan = bring(data, page=2)
    assert (page_count(file), plan.name) == (2, "Ground floor, page 2")
    assert quarters(plan) == [0, 0, 0, 1]
    assert plan.outline.size == pytest.approx((30, 300), rel=0.002)
    with pytest.raises(SceneError, match="no page 3: the file has 2 pages"):
        bring(data, page=3)


LOCKED_PDF = b"""%%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[]/Count 0>> endobj
3 0 obj <</Filter/Standard/V 1/R 2/P -4/O(%b)/U(%b)>> endobj
trailer <</Root 1 0 R/Encrypt 3 0 R/ID[(a)(a)]>>""" % (b"o" * 32, b"u" * 32)
NOISE = Image.fromarray(np.random.default_rng(1).integers(256, size=(90, 90), dtype=np.uint8))
BAD = {
    "empty": (b"", "is empty"),
    "text": (b"hello", "not a PNG"),
    "html": (b"<html></html>", "not an SVG"),
    "unsized": (b"<svg/>", "no size"),
    "cut svg": (b'<svg viewBox="0 0 1 1"><g>', "damaged"),
    "locked": (LOCKED_PDF, "password"),
    "huge": (claiming(20_001, 20_000), "20,001 × 20,000 pixels.*400 megapixels"),
} | {
    f"{kind} {end}": (encoded(NOISE, kind)[:end], "damaged")
    for kind in ("PNG", "JPEG", "TIFF", "PDF")
    for end in (12, 1500)
}


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", BAD)
def test_bad_files_are_named_with_the_cause(bring, name):
    data, cause = BAD[name]
    with pytest.raises(SceneError, match=f"Ground floor.dat: .*{cause}"):
        bring(data)


def test_the_largest_legal_scan_passes():
    assert header_of(claiming(20_000, 20_000)) == ("PNG", 20_000, 20_000)


def test_pictures_must_fit_a_scene_file_together(bring, monkeypatch):
    data = encoded(marked())
    monkeypatch.setattr(pictures, "MAX_STORED_BYTES", len(data) + 1)
    scene = Scene(underlays=(bring(data),))
    with pytest.raises(SceneError, match="a scene file has room"):
        bring(data, scene)


def test_decoding_can_be_cancelled(bring):
    class Stop(Exception):
        pass

    def progress(share):
        if 0 < share < 0.5:
            raise Stop

    with pytest.raises(Stop):
        bring(encoded(NOISE), progress=progress)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252", "gbk"])
def test_an_svg_is_kept_as_it_is(bring, encoding):
    svg = '<svg width="2in" height="72pt"><text>é</text></svg>'
    data = f'<?xml version="1.0" encoding="{encoding}"?>{svg}'.encode(encoding)
    plan = bring(data)
    assert (plan.image, plan.outline.size) == (data, (30, 15))


def test_an_svg_loses_its_links_and_keeps_what_it_embeds(bring):
    inside = b"data:image/png;base64," + base64.b64encode(encoded(marked()))
    svg = b'<svg viewBox="0 0 2 1"><image href="other.png"/><image href="%b"/></svg>' % inside
    image = bring(svg).image
    assert inside in image
    assert b"other.png" not in image


@pytest.mark.parametrize("image", [b"", b"\x89PNG", claiming(30_000, 30_000), b"<svg/>"])
def test_a_scene_with_a_bad_image_is_refused(image):
    plan = Underlay(id="plan", outline=Rectangle((1, 1)), image=image)
    with pytest.raises(SceneError, match='underlay "plan": image: '):
        check_scene(Scene(underlays=(plan,)))


@pytest.mark.skipif(not REAL.is_dir(), reason="the real plans are not here")
def test_a_real_scan_keeps_its_proportions(bring):
    plan = bring((REAL / "rmf_office.png").read_bytes(), width=3047)
    assert plan.outline.size == (3047, 1717)
