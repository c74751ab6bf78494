"""The report of a scene that is graded by IEC 62676-4, as its client reads it."""

import io
import re

import pytest
from PIL import Image

from tests.export.test_report import html_of, pages_of, pdf_of
from viewfield.cli.main import main
from viewfield.gui.report.strips import Strip, paginate
from viewfield.model import (
    Area,
    Camera,
    Extra,
    Line,
    Obstacle,
    Pricing,
    Project,
    Rectangle,
    Scene,
    SceneError,
    Sector,
    Settings,
    evaluate,
    replace,
    save,
)
from viewfield.model.formats.samples import SAMPLES, load_sample
from viewfield.model.importing.logo import read_logo
from viewfield.model.progress import no_progress
from viewfield.model.reporting.blind_spots import blind_spot_parts
from viewfield.model.reporting.contents import Contents, sections_named
from viewfield.model.reporting.parts import Plan, Text, TextTable, Verdict
from viewfield.model.reporting.places import place_name
from viewfield.model.reporting.report import build_report
from viewfield.model.scene import Require
from viewfield.model.scene.settings import QUALITY_SCALES

pytestmark = pytest.mark.usefixtures("qapp")
CAMERA = Camera(id="cam7", name="Door", position=(0, 3), fov=Sector(180, 20), price=100)
HALL = Area(
    id="area4",
    name="Hall",
    outline=Rectangle((9, 6)),
    position=(4.5, 3),
    require=Require(share=0.8),
)
SITE = Scene(
    name="Depot",
    cameras=(CAMERA,),
    areas=(HALL,),
    obstacles=(Obstacle(id="wall2", outline=Line(((7, 4.5), (7, 6)))),),
    settings=Settings(quality=QUALITY_SCALES["IEC 62676-4:2014"]),
    pricing=Pricing(disk_price=50, extras=(Extra(name="Fitting", price=50),), margin=0.25, tax=0.2),
    project=Project(client="<b>Client</b>", date="1 May", revision="C", installer="Fitters"),
)


def only(*names, **options):
    return Contents(frozenset(names), **options)


def first(kind, parts):
    return next(part for part in parts if isinstance(part, kind))


def picture(size, mode="RGB"):
    Image.new(mode, size).save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def test_a_cover_then_one_page_then_the_quote_and_no_jargon(tmp_path):
    cover, summary, quote, *rest = pages_of(pdf_of(SITE, tmp_path))
    assert all(words in cover for words in ("Depot", "<b>Client</b>", "1 May", "Revision C"))
    # (100 + 50 + 50) × 1.25 × 1.2
    assert all(words in summary for words in ("Requirements met", "IEC 62676-4:2014", "300.00"))
    assert quote.startswith("Quote") and "125.00" in quote and "Total 300.00" in quote
    text = " ".join([cover, summary, quote, *rest])
    assert "Hall, north-east corner, behind a wall" in text
    assert "Floor quality" in summary and "Outline seen" not in summary
    assert not re.search(r"ETV|Blocks|wall2|cam7|area4|Margin|100\.00|x, y", text)


def test_the_margin_may_be_a_line_and_the_total_stays(tmp_path):
    scene = replace(SITE, project=replace(SITE.project, logo=picture((40, 20))))
    page = html_of(scene, tmp_path, contents=only("cover", "quote", show_margin=True))
    assert ["Margin, 25%", "50.00"] in page.rows and ["Total", "300.00"] in page.rows
    assert "<b>Client</b>" in page.texts
    assert any(attributes.get("class") == "logo" for _, attributes in page.tags)


def test_no_section_gives_away_a_folded_margin():
    report = build_report(SITE, contents=Contents(sections_named(["all"])))
    for section in report.sections:
        for part in section.parts:
            for own in getattr(part, "parts", [part]):
                assert not (isinstance(own, tuple) and re.search(r"100\.00'|of 100\b", repr(own)))


def test_the_summary_says_what_fails_at_night():
    dark = replace(SITE, cameras=(replace(CAMERA, night_range=4),))
    front = build_report(dark, contents=only()).front
    assert first(Verdict, front).words == "Met by day, but not at night"
    ((where, _, by_day, at_night),) = first(TextTable, front).rows
    assert where == "Hall" and by_day.startswith("Yes")
    assert at_night.startswith("No") and "too dark" in at_night


def test_a_long_list_of_requirements_keeps_the_summary_to_a_page(tmp_path):
    areas = [replace(HALL, id=f"a{n}", name=f"Far {n}", position=(40, 3)) for n in range(12)]
    pages = pages_of(pdf_of(replace(SITE, areas=(HALL, *areas)), tmp_path, contents=only()))
    assert len(pages) == 2 and "Far 0" in pages[0] and "In figures" in pages[0]
    assert pages[1].startswith("Everything that was asked") and "Far 11" in pages[1]


def test_a_scene_in_the_papers_terms_gets_no_cover_and_no_quote():
    report = build_report(Scene(cameras=(replace(CAMERA, price=None),), areas=(HALL,)))
    titles = {section.title for section in report.sections}
    assert report.cover is None and "Coverage in detail" in titles
    assert not titles & {"Quote", "Recording and cabling"}


@pytest.mark.parametrize(
    ("point", "name"),
    [
        (1 + 5j, "Hall, north-west corner"),
        (4.5 + 1j, "Hall, south side"),
        (4.5 + 3j, "Hall, middle"),
        (11 + 3j, "Near Hall"),
    ],
)
def test_places_are_named_by_room(point, name):
    assert place_name(SITE, point) == name


def test_slivers_are_summed_and_get_no_pin():
    slivers = [Area(id=f"s{n}", outline=Rectangle((0.3, 0.3)), position=(-3, n)) for n in range(3)]
    patch = Area(id="p", outline=Rectangle((1, 1)), position=(-6, 0))
    parts = blind_spot_parts(evaluate(replace(SITE, areas=(patch, *slivers))), no_progress)
    assert "1 blind spot and 3 slivers smaller than 0.1 m² (0.3 m² together)" in parts[0].words
    assert len(first(Plan, parts).pins) == 1
    (text,) = blind_spot_parts(evaluate(replace(SITE, areas=tuple(slivers))), no_progress)
    assert "3 slivers" in text.words


def test_a_picture_shrinks_a_little_to_stay_on_its_page():
    def heights(used):
        strips = [Strip(used, print), Strip(400, print, resized=lambda new: Strip(new, print))]
        return [[strip.height for strip in page] for page in paginate(strips, 1000)]

    assert heights(700) == [[700, 300]]
    assert heights(800) == [[800], [400]]


def test_no_sample_describes_the_editor():
    for name in SAMPLES:
        assert not re.search(r"Press |Select |Page Up|[Cc]lick", load_sample(name).description)


def test_a_logo_is_made_small_or_refused(tmp_path):
    path = tmp_path / "logo.png"
    path.write_bytes(picture((1600, 400)))
    assert Image.open(io.BytesIO(read_logo(path))).size == (800, 200)
    for data, message in (
        (b"hello", "PNG or JPEG"),
        (picture((300, 300))[:60], "damaged"),
        (picture((7000, 6000), "1"), "at most 40 megapixels"),
    ):
        path.write_bytes(data)
        with pytest.raises(SceneError, match=f"logo.png.*{message}"):
            read_logo(path)
    with pytest.raises(SceneError, match="the logo cannot be printed"):
        build_report(replace(SITE, project=Project(logo=b"hello")))


def test_the_command_chooses_sections(tmp_path, capsys):
    save(SITE, scene := tmp_path / "site.json")

    def export(name, *flags):
        return main(["export", str(scene), "-o", str(tmp_path / name), *flags])

    assert export("a.html", "--sections", "quote,schedule", "--show-margin") == 0
    text = (tmp_path / "a.html").read_text("utf-8")
    assert re.findall("<h2>(.*?)<", text) == ["Quote", "Camera schedule"] and "Margin, 25%" in text
    assert export("a.csv", "--show-margin") == 2
    assert "--show-margin is for .pdf, .html" in capsys.readouterr().err
    with pytest.raises(SceneError, match='no section "qoute"; choose from cover, quote'):
        sections_named(["qoute"])


@pytest.mark.parametrize("sample", ["hotel", "shop"])
def test_the_summary_says_where_any_other_storeys_are(sample):
    report = build_report(load_sample(sample), contents=only())
    is_named = any(
        "“Storey by storey”" in part.words for part in report.front if isinstance(part, Text)
    )
    follows = "Storey by storey" in [section.title for section in report.sections]
    assert is_named == follows == (sample == "hotel")
