import json
import os
import subprocess
import sys

import pytest
from PIL import Image
from pypdfium2 import PdfDocument

from tests.export.sites import exported, moving, scene_of, site
from viewfield.cli.main import main
from viewfield.gui.export.formats import FORMATS
from viewfield.gui.export.request import ExportRequest
from viewfield.model import SceneError, evaluate


def test_no_display_is_needed_and_tables_load_no_qt(tmp_path):
    (tmp_path / "s.json").write_text(json.dumps(site()))
    program = """
import sys
from viewfield.cli.main import main
for name in ("a.csv", "a.xlsx", "a.geojson", "a.dxf", "a.PNG"):
    assert "PySide6" not in sys.modules
    assert main(["export", "s.json", "-o", name]) == 0
"""
    bare = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and k != "QT_QPA_PLATFORM"}
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, env=bare, check=True)
    assert Image.open(tmp_path / "a.PNG").width == 1920


def test_an_alternative_layout(tmp_path):
    budget = {"name": "Budget", "cameras": [site()["cameras"][2]]}
    path = exported(
        tmp_path,
        "a.csv",
        "--layout",
        "Budget",
        document=site(layout="Full", alternatives=[{"name": "Full"}, budget]),
    )
    assert [line[:5] for line in path.read_text("utf-8").splitlines()[1:]] == ["c2,北門"]


def test_the_paper_reaches_the_report(qapp, tmp_path):
    with PdfDocument(exported(tmp_path, "a.pdf", "--paper", "letter")) as report:
        assert sorted(report[0].get_size()) == [612, 792]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("a.doc", "must end in one of .pdf"),
        ("a.png --table blocks", "--table is for .csv"),
        ("a.csv --layout Gold", 'no layout is named "Gold"'),
        ("a.gif", "nothing moves"),
        ("a.png --size 0x5", "1920x1080"),
        ("a.csv --time nan", "seconds"),
    ],
)
def test_bad_options_are_explained(qapp, tmp_path, monkeypatch, capsys, options, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.json").write_text(json.dumps(site()))
    with pytest.raises(SystemExit, match="2"):
        sys.exit(main(["export", "s.json", "-o", *options.split()]))
    assert words in capsys.readouterr().err and len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize("suffix", FORMATS)
def test_cancelling_or_failing_leaves_the_old_file(qapp, tmp_path, suffix):
    scene, path = scene_of(moving()), tmp_path / f"old{suffix}"
    request = ExportRequest(scene, evaluate(scene), width=200, table="blocks")
    path.write_text("old")

    def cancel_late(share):
        if share > 0.7:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        FORMATS[suffix].write(request, path, cancel_late)
    assert path.read_text() == "old" and list(tmp_path.iterdir()) == [path]
    with pytest.raises(SceneError, match=r"gone.*cannot be written"):
        FORMATS[suffix].write(request, tmp_path / "gone" / path.name, lambda _: None)
