"""Scenes whose answers come from an independent brute-force computation."""

import json
from pathlib import Path

import pytest

from viewfield.model import evaluate, load

CASES = sorted((Path(__file__).parents[1] / "cases").rglob("*.expected"))


def assert_agrees(expected, found, where="result", tolerance=1e-6):
    """Keys that only `found` has are fine."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_agrees(value, found[key], f"{where}.{key}", tolerance)
    elif isinstance(expected, float):
        assert found == pytest.approx(expected, rel=tolerance, abs=tolerance), where
    else:
        assert found == expected, where


def test_the_cases_are_there():
    assert {path.parent.name for path in CASES} == {"flat", "heights", "motion", "sites", "storeys"}


@pytest.mark.parametrize("path", CASES, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_case(path):
    case = json.loads(path.read_text(encoding="utf-8"))
    result = evaluate(load(path.with_suffix(".json")), time=case["time"] or 0)
    assert_agrees(case["result"], result.to_dict(detail=True))
