import csv
import json

import pytest

from tests.project.checkout import ROOT
from viewfield.cli.main import main

QUICK = ["sweep", "--cameras", "3", "--runs", "2"]


def test_csv_and_json_agree(tmp_path, capsys):
    words = [*QUICK, "--values", "50:150:50", "--compare", "angle", "--compare-values", "30,90"]
    assert main([*words, "--json"]) == main([*words, "-o", str(tmp_path / "s.csv")]) == 0
    narrow, wide = json.loads(capsys.readouterr().out)["figures"]["coverage"]["mean"]
    rows = list(csv.DictReader((tmp_path / "s.csv").read_text("utf-8-sig").splitlines()))
    assert [float(row["Coverage"]) for row in rows] == narrow + wide
    assert [float(row["Range (m)"]) for row in rows] == [50, 100, 150] * 2


def test_a_scene_and_a_preset_print_tables(capsys):
    assert main([*QUICK, str(ROOT / "sample_scenes/shop.json"), "--parameter", "radius"]) == 0
    assert main(["sweep", "--preset", "quality-8", "--runs", "1"]) == 0
    out = capsys.readouterr().out
    assert all(words in out for words in ("Target radius (m)", "deviation", "Area at high"))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--runs 1000000", "limit is 100,000"),
        ("--values 1:1000000:0.001", "limit is 200"),
        ("--values ten", "--values"),
        ("--values 0", "range"),
        ("--parameter cameras --values 2.5", "whole number"),
        ("--parameter angle --values 200", "use a sector"),
        ("--field 1e6 1e6 --block 1", "larger blocks"),
        ("--compare range", "another parameter"),
        ("--radius nan", "radius"),
        ("--area yard", "needs the scene"),
    ],
)
def test_bad_options_are_named(words, cause, capsys):
    assert main(["sweep", *words.split()]) == 2
    assert cause in capsys.readouterr().err
