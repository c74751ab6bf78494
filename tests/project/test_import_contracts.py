"""The import contracts hold, and would notice if they did not."""

import os
import subprocess
import sys

import pytest

from tests.project.checkout import copy_source

LINT = "from importlinter.cli import lint_imports_command; lint_imports_command()"


def lint_with(folder, file, line):
    """Check a copy of the source in which `file` holds `line`."""
    source = copy_source(folder / "viewfield")
    (source / file).write_text(line)
    command = [sys.executable, "-c", LINT, "--no-cache", "--config", source / "pyproject.toml"]
    env = os.environ | {"PYTHONPATH": str(folder), "PYTHONUTF8": "1"}
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, encoding="utf-8")


def test_the_contracts_hold(tmp_path):
    done = lint_with(tmp_path, "gui/canvas/added.py", "import viewfield.model")
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize(
    "file, module",
    [
        ("model/sight/added.py", "PySide6"),
        ("model/added.py", "pyqtgraph"),
        ("model/added.py", "viewfield.gui"),
        ("model/added.py", "viewfield.cli.main"),
        ("gui/canvas/added.py", "viewfield.cli.output"),
    ],
)
def test_a_forbidden_import_is_caught_even_inside_a_function(tmp_path, file, module):
    done = lint_with(tmp_path, file, f"def late():\n    import {module}\n")
    assert done.returncode == 1
    assert f"added -> {module}" in done.stdout


@pytest.mark.parametrize(
    "file, module, guard",
    [
        ("model/sight/added.py", "viewfield.model.evaluation.evaluator", "True"),
        ("gui/workspace/added.py", "viewfield.gui.canvas.widget", "True"),
        ("gui/features/help/added.py", "viewfield.gui.window", "TYPE_CHECKING"),
        ("gui/features/help/added.py", "viewfield.gui.features.editing.feature", "True"),
    ],
)
def test_an_import_across_layers_is_caught_even_for_typing(tmp_path, file, module, guard):
    source = f"from typing import TYPE_CHECKING\nif {guard}:\n    import {module}\n"
    done = lint_with(tmp_path, file, source)
    assert done.returncode == 1
    assert f"added -> {module}" in " ".join(done.stdout.split())


def test_a_module_in_no_layer_is_caught(tmp_path):
    done = lint_with(tmp_path, "gui/added.py", "")
    assert done.returncode == 1
    assert "viewfield.gui.added" in done.stdout
