"""Both reports, read back by pypdfium2 and html.parser."""

import base64
import io
import re
from html.parser import HTMLParser

import numpy as np
import pypdfium2 as pdfium
import pytest
from PIL import Image

from viewfield.gui.report.html import write_html
from viewfield.gui.report.pdf import write_pdf
from viewfield.model import (
    Area,
    Camera,
    Line,
    Obstacle,
    Rectangle,
    Scene,
    SceneError,
    Sector,
    Target,
    evaluate,
    replace,
)
from viewfield.model.editing.levels import with_quality
from viewfield.model.formats.samples import load_sample
from viewfield.model.scene import Alternative, Quality, Require, Requirements, Route
from viewfield.model.studies.timeline.run import compute_timeline

pytestmark = pytest.mark.usefixtures("qapp")
NAMES = "=1+1", "<b>Dock</b> & Süd", "北門"
LONG = "Loading bay by the north-east fire door " * 4 + "W" * 90


def yard(names=NAMES):
    places = ((0, 0), 45), ((20, 0), 135), ((0, 10), -30)
    cameras = tuple(
        Camera(
            id=f"c{n}",
            name=name,
            position=places[n % 3][0],
            heading=places[n % 3][1],
            fov=Sector(90, 16),
            price=100.5 * (n + 1),
        )
        for n, name in enumerate(names)
    )
    floor = Area(
        id="yard", outline=Rectangle((20, 10)), position=(10, 5), require=Require(share=0.8)
    )
    return Scene(
        name="Yard",
        cameras=cameras,
        areas=(floor,),
        obstacles=(Obstacle(id="w", name="Screen", outline=Line(((15, 6), (20, 6)))),),
        targets=(Target(id="van", outline=Rectangle((3, 1.5)), position=(8, 4)),),
    )


def awkward():
    scene = yard((*NAMES, LONG))
    return replace(
        scene,
        name=f"{NAMES[1]} {LONG}",
        description="Notes, and more notes. " * 400,
        cameras=(*scene.cameras[:3], replace(scene.cameras[3], model=LONG, enabled=False)),
        areas=(replace(scene.areas[0], name=LONG),),
        alternatives=(Alternative(name=LONG, cameras=scene.cameras[:2]),),
    )


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts, self.rows = [], [], []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag == "tr":
            self.rows.append([])

    def handle_data(self, data):
        if data.strip() and self.lasttag != "style":
            self.texts.append(data)
            if self.lasttag in ("td", "th"):
                self.rows[-1].append(data)


def pdf_of(scene, folder, **options):
    write_pdf(scene, folder / "report.pdf", **options)
    return pdfium.PdfDocument((folder / "report.pdf").read_bytes())


def pages_of(document):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in document]


def html_of(scene, folder, **options):
    write_html(scene, folder / "report.html", **options)
    return Page(folder / "report.html")


def test_figures_equal_evaluate(tmp_path):
    scene = with_quality(load_sample("warehouse"), Quality())
    figures = evaluate(scene).to_dict()
    pages, page = pages_of(pdf_of(scene, tmp_path)), html_of(scene, tmp_path)
    total = figures["total"]
    headlines = {
        "Floor covered": total["coverage"],
        "Floor quality": total["aqm"],
        "Quality where seen": total["aqm_rel"],
        "Exactly seen": figures["etv"],
        "Least seen": figures["lowest_etv"],
    }
    assert ("Requirements met" if figures["available"] else "Requirements not met") in pages[0]
    for name, share in headlines.items():
        assert f"{share:.1%}" in pages[0]
        assert page.texts[page.texts.index(name) + 1] == f"{share:.1%}"
    rows = [[c["label"], f"{c['required']:.1%}", f"{c['actual']:.1%}"] for c in figures["checks"]]
    for id_, area in figures["areas"].items():
        covered = f"{area['coverage']:.1%}", f"{area['covered_area']:,.1f} m²"
        rows.append([scene.items[id_].label, *covered])
    for id_, target in figures["targets"].items():
        rows.append([scene.items[id_].label, f"{target['a_eov']:.1%}", f"{target['eov']:.1%}"])
    for row in rows:
        assert " ".join(row) in " ".join(pages)
        assert row in [found[:3] for found in page.rows]
    seen = [f"{camera['visible_area']:,.1f} m²" for camera in figures["cameras"].values()]
    assert [page.texts[n + 1] for n, t in enumerate(page.texts) if t == "Area seen"] == seen
    assert all(area in " ".join(pages) for area in seen)


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_awkward_names_stay_whole_and_within_the_margins(tmp_path, paper, size):
    document = pdf_of(awkward(), tmp_path, paper=paper)
    pages = pages_of(document)
    assert all(name in " ".join(pages) for name in NAMES[:2])
    # PDFium gives U+FFFE for a hyphen that ends a line.
    text = "".join(pages).replace(" ", "").replace("\ufffe", "-")
    assert LONG.replace(" ", "") + "(switchedoff)" in text
    assert "".join(pages).count("Notes,") == 400
    for number, page in enumerate(document):
        assert page.get_size() == pytest.approx(size, abs=1)
        assert f"Page {number + 1} of {len(pages)}" in pages[number]
        text = page.get_textpage()
        left, bottom, right, top = np.array([text.get_rect(n) for n in range(text.count_rects())]).T
        assert min(left.min(), size[0] - right.max(), size[1] - top.max(), bottom.min()) > 24
        across = np.minimum.outer(right, right) - np.maximum.outer(left, left)
        down = np.minimum.outer(top, top) - np.maximum.outer(bottom, bottom)
        assert not np.triu((across > 1.5) & (down > 1.5), 1).any()


def test_the_page_is_plain_text_and_needs_nothing_else(tmp_path):
    page = html_of(awkward(), tmp_path)
    assert set(NAMES) <= set(page.texts)
    assert not {"b", "script", "link", "iframe"} & {tag for tag, _ in page.tags}
    ids = {f"#{attrs['id']}" for _, attrs in page.tags if "id" in attrs}
    assert {attrs["href"] for _, attrs in page.tags if "href" in attrs} == ids
    sources = [attrs["src"] for _, attrs in page.tags if "src" in attrs]
    # Three maps, a row of close-ups, the overview and four cameras.
    assert len(sources) == 3 + 1 + 1 + 4
    for source in sources:
        data = base64.b64decode(source.removeprefix("data:image/png;base64,"), validate=True)
        assert Image.open(io.BytesIO(data)).entropy() > 2


def test_a_long_table_repeats_its_heading(tmp_path):
    scene = Scene(cameras=yard([f"Post {n}" for n in range(48)]).cameras)
    pages = pages_of(pdf_of(scene, tmp_path))
    rows = [re.findall(r"Post (\d+) [\d.]+ [\d.]+ 3.00 m", page) for page in pages]
    assert [int(n) for own in rows for n in own] == list(range(48))
    assert sum(map(bool, rows)) == 2
    assert all("Camera x (m) y (m)" in page for page, own in zip(pages, rows, strict=True) if own)
    assert f"total cost of {100.5 * 48 * 49 / 2:,.0f}" in pages[1]


def test_routes_give_the_share_of_the_time_and_the_chosen_moment(tmp_path):
    van = replace(yard().targets[0], route=Route(points=((-30, 4), (10, 4)), speed=40))
    scene = replace(yard(), areas=(), targets=(van,), requirements=Requirements(min_etv=0.5))
    pages = pages_of(pdf_of(scene, tmp_path, time=0.9))
    share = compute_timeline(scene).available_share
    assert 0 < share < 1
    assert f"met {share:.1%} of the time" in pages[0]
    assert f"{evaluate(scene, time=0.9).etv:.1%}" in pages[0]
    assert "Time (s)" in " ".join(pages)


def test_alternatives_stand_side_by_side(tmp_path):
    full = yard()
    budget = replace(full, cameras=full.cameras[:1])
    others = (Alternative(name="Budget", cameras=budget.cameras),)
    rows = [
        r[:3] for r in html_of(replace(full, layout="Full", alternatives=others), tmp_path).rows
    ]
    covered = [f"{evaluate(scene).total.coverage:.1%}" for scene in (full, budget)]
    assert ["Figure", "Full", "Budget"] in rows
    assert ["Cost", "603", "100.50"] in rows
    assert ["Floor covered (all areas)", *covered] in rows


def test_an_empty_scene_has_no_empty_sections(tmp_path):
    assert [tag for tag, _ in html_of(Scene(), tmp_path).tags].count("h2") == 1
    assert "No requirements" in pages_of(pdf_of(Scene(), tmp_path))[0]


@pytest.mark.parametrize("write", [write_pdf, write_html])
def test_cancelling_or_failing_loses_nothing(tmp_path, write):
    def cancel(share):
        if share > 0.7:
            raise KeyboardInterrupt

    path = tmp_path / "report"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write(yard(), path, progress=cancel)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]
    with pytest.raises(SceneError, match="cannot be written"):
        write(yard(), tmp_path / "missing" / "report")


def test_unknown_paper(tmp_path):
    with pytest.raises(SceneError, match="A4 or Letter"):
        write_pdf(yard(), tmp_path / "report.pdf", paper="A3")
