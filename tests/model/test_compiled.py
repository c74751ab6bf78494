"""Compiled code must follow its source, and must run where nothing can be kept."""

import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from viewfield.model.geometry import nearest_on_edges, sort_along, sorted_order

KERNEL = """
from viewfield.model.compiled import compiled
from other import scaled

@compiled("f8")
def kernel(number):
    return scaled(number)
"""
OTHER = """
from viewfield.model.compiled import helper
FACTOR = {factor}

@helper
def scaled(number):
    return number {operator} FACTOR
"""


def run(folder, prelude="", **source):
    if not (folder / "own.py").exists():
        (folder / "own.py").write_text(KERNEL)
    (folder / "other.py").write_text(OTHER.format(**source))
    done = subprocess.run(
        [sys.executable, "-B", "-c", f"{prelude}\nimport own; print(own.kernel(10))"],
        cwd=folder,
        env={name: value for name, value in os.environ.items() if "NUMBA" not in name},
        capture_output=True,
        text=True,
        check=True,
    )
    return float(done.stdout), done.stderr


def test_kept_code_is_reused_until_a_helper_or_a_constant_in_another_file_changes(tmp_path):
    terminal = "import sys; sys.stderr.isatty = lambda: True"
    value, note = run(tmp_path, terminal, factor=2, operator="*")
    assert value == 20 and note.count("compiling") == 1
    assert run(tmp_path, terminal, factor=2, operator="*") == (20, "")
    assert run(tmp_path, factor=3, operator="*") == (30, "")
    assert run(tmp_path, factor=3, operator="+") == (13, "")


def test_it_runs_with_nowhere_to_keep_the_code(tmp_path):
    full = "import os\ndef refuse(*_, **__): raise OSError('disk full')\nos.makedirs = refuse"
    assert run(tmp_path, full, factor=2, operator="*") == (20, "")
    assert not list(tmp_path.rglob("*.nbi"))


def test_a_wrong_index_raises():
    with pytest.raises(IndexError):
        nearest_on_edges(0j, np.zeros(3, complex), np.ones(2, complex))


@given(st.lists(st.integers(-5, 5), max_size=40))
def test_the_sorts_agree_with_numpy(numbers):
    keys = np.array(numbers, float)
    expected = keys.argsort(kind="stable").tolist()
    assert sorted_order(keys).tolist() == expected
    values = np.arange(len(keys))
    sort_along(keys, values)
    assert values.tolist() == expected and keys.tolist() == sorted(numbers)
