"""Compiled code must follow its source, and must run where nothing can be kept."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from viewfield.model import Obstacle, Polygon, evaluate, replace
from viewfield.model.formats.samples import load_sample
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


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_damaged_code_is_made_again(tmp_path, suffix):
    terminal = "import sys; sys.stderr.isatty = lambda: True"
    run(tmp_path, factor=2, operator="*")
    (kept,) = tmp_path.rglob(f"*.{suffix}")
    kept.write_bytes(kept.read_bytes()[: 0 if suffix == "nbi" else 100])
    assert run(tmp_path, factor=2, operator="*") == (20, "")
    assert run(tmp_path, terminal, factor=2, operator="*") == (20, "")


def test_a_result_in_read_only_memory_can_be_built_on():
    scene, buffers = load_sample("house"), []
    data = pickle.dumps(evaluate(scene), 5, buffer_callback=buffers.append)
    shared = pickle.loads(data, buffers=[bytes(buffer.raw()) for buffer in buffers])
    edited = replace(scene, obstacles=scene.obstacles[1:])
    assert evaluate(edited, previous=shared).to_dict() == evaluate(edited).to_dict()


def test_an_outline_of_lists_has_a_shape():
    assert Obstacle(id="o", outline=Polygon([[0, 0], [4, 0], [4, 3]])).box == (0, 0, 4, 3)


def test_kept_code_still_checks_types(tmp_path):
    run(tmp_path, factor=2, operator="*")
    check = "import own, pytest; pytest.raises(TypeError, own.kernel, 'ten')"
    assert run(tmp_path, check, factor=2, operator="*") == (20, "")


def test_the_editor_warms_up_every_compiled_function():
    program = (
        "import viewfield.gui.app as app, viewfield.model.compiled as compiled\n"
        "app.warm_up(); print(compiled._machine_code.cache_info().currsize)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True)
    root = Path(__file__).parents[2]
    sources = (path for half in ("gui", "model") for path in (root / half).rglob("*.py"))
    assert int(loaded) == sum(path.read_bytes().count(b"\n@compiled(") for path in sources)
