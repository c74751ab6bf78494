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


def test_an_experiment_gives_csv_and_json_and_follows_its_seed(capsys):
    def printed(*more):
        assert (
            main(["sweep", "--preset", "perimeter-3", "--values", "10", "--runs", "3", *more]) == 0
        )
        return capsys.readouterr().out

    data, other = (json.loads(printed("--json", "--seed", seed)) for seed in "01")
    rows = list(csv.DictReader(printed("--csv").splitlines()))
    assert [[float(row["A-EOV"])] for row in rows] == data["figures"]["a_eov"]["mean"]
    assert data["figures"]["a_eov"] != other["figures"]["a_eov"]
    assert "Mean of 3 runs" in printed()


def test_a_scene_with_no_area_is_filled_to_its_edges(capsys):
    car = str(ROOT / "sample_scenes/car-at-a-gate.json")
    everywhere = ["--shape", "sector", "--angle", "360", "--values", "99", "--cameras", "9"]
    assert main(["sweep", car, *everywhere, "--runs", "1", "--json"]) == 0
    out, err = capsys.readouterr()
    # From the parked car's tail to the end of its route, and from one fence's end to the other's.
    area = json.loads(out)["figures"]["covered_area"]["mean"][0][0]
    assert area == pytest.approx((15.25 + 13) * 14, rel=0.02)
    assert "perimeter-3" in err
    assert main(["sweep", car, "--preset", "quality-9"]) == 2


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
        ("--angle-spread 70", "-10° to 130°"),
        ("--margin 5", "--margin does not apply"),
        ("--figure missed", "not missed"),
        ("--preset quality-9 --range 5", "--range does not apply to quality-9"),
        ("--preset quality-9 --margin -1", "margin"),
        ("--preset quality-9 --runs 0", "runs"),
        ("--preset perimeter-3 --values 2.5", "whole number"),
        ("--preset perimeter-3 --values 1e9", "limit is 100,000"),
        ("--preset active-3 --values 0", "speed"),
        ("--preset active-4 --values -1", "rate"),
        ("--preset active-5 --values 109", "limit is 108"),
        ("--area yard", "needs the scene"),
    ],
)
def test_bad_options_are_named(words, cause, capsys):
    assert main(["sweep", *words.split()]) == 2
    assert cause in capsys.readouterr().err
