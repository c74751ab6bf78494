"""run.py's decisions. Its commands are recorded and not run: .ci/run runs them for real."""

import importlib.util
import os
import shutil
import subprocess
import sys

import pytest

from tests.project.checkout import ROOT

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="only Linux needs system libraries")
PROJECT = '[tool.setuptools.package-dir]\n"viewfield.model" = "model"\n'


@pytest.fixture
def run(tmp_path, monkeypatch):
    """run.py in a checkout of its own. `steps` lists what it did; `failing` commands fail."""
    (tmp_path / "pyproject.toml").write_text(PROJECT)
    (tmp_path / "model").mkdir()
    spec = importlib.util.spec_from_file_location("run", shutil.copy(ROOT / "run.py", tmp_path))
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.steps, module.failing = [], "nothing"

    def succeeds(*command, quiet=False):
        line = " ".join(map(str, command))
        if quiet:
            return module.PYTHON.exists()
        module.steps.append("pip" + "[dev]" * line.endswith("]") if " pip " in line else line)
        return not module.steps[-1].startswith(module.failing)

    def create_environment():
        module.steps.append("venv")
        shutil.rmtree(module.VENV, ignore_errors=True)
        module.SCRIPTS.mkdir(parents=True)
        module.PYTHON.touch()

    module.succeeds, module.create_environment = succeeds, create_environment
    module.can_load, module.has_font = lambda _: True, lambda: True
    monkeypatch.setattr(os, "environ", {})
    return module


def steps_of(run, tests=False):
    run.steps.clear()
    run.ensure_environment(tests)
    return run.steps


def test_it_installs_only_when_something_is_new(run):
    assert steps_of(run) == ["venv", "pip"]
    assert steps_of(run) == []
    assert steps_of(run, tests=True) == ["pip[dev]"]
    assert steps_of(run) == steps_of(run, tests=True) == []
    (run.ROOT / "pyproject.toml").write_text("second")
    assert steps_of(run) == ["pip"]


def test_a_half_made_environment_is_made_again(run):
    run.failing = "pip"
    with pytest.raises(run.SetupError, match="pip failed"):
        steps_of(run)
    run.failing = "nothing"
    assert steps_of(run) == ["venv", "pip"]
    run.PYTHON.unlink()
    assert steps_of(run) == ["venv", "pip"]


def test_arguments_and_the_exit_status_pass_through(run, monkeypatch):
    calls = []
    monkeypatch.setattr(subprocess, "call", lambda words, **how: calls.append((words, how)) or 7)
    assert run.main(["evaluate", "my scene.json"]) == run.main(["test", "-k", "a or b"]) == 7
    assert calls == [
        ([run.SCRIPTS / "viewfield", "evaluate", "my scene.json"], {}),
        ([run.PYTHON, "-m", "pytest", "-k", "a or b"], {"cwd": run.ROOT}),
    ]
    assert os.environ["QT_QPA_PLATFORM"] == "offscreen"


def test_type_checkers_see_the_source_as_a_package_with_its_new_files(run, monkeypatch):
    monkeypatch.setattr(subprocess, "call", lambda words: 0)
    assert run.main(["evaluate"]) == run.main(["evaluate"]) == 0
    (run.ROOT / "model/new.py").touch()
    assert (run.LINKED_PACKAGE / "model/new.py").samefile(run.ROOT / "model/new.py")


@pytest.mark.parametrize("stale", ["copy", "link", "broken link"])
def test_what_a_moved_or_copied_checkout_left_is_linked_again(run, stale):
    link, elsewhere = run.LINKED_PACKAGE / "model", run.ROOT / "elsewhere"
    link.parent.mkdir(parents=True)
    elsewhere.mkdir()
    (elsewhere / "kept.py").touch()
    if stale == "copy":
        shutil.copytree(elsewhere, link)
    else:
        run.link_folder(link, elsewhere)
    if stale == "broken link":
        elsewhere = elsewhere.rename(run.ROOT / "moved")
    run.link_package()
    assert link.samefile(run.ROOT / "model") and (elsewhere / "kept.py").exists()


def test_the_program_runs_on_a_drive_without_links(run, monkeypatch, capsys):
    def refuse(link, folder):
        raise PermissionError("no links here")

    run.link_folder = refuse
    monkeypatch.setattr(subprocess, "call", lambda words: 0)
    assert run.main(["evaluate"]) == 0
    assert "no links here" in capsys.readouterr().err


@pytest.fixture
def bare_debian(run, monkeypatch):
    run.can_load = lambda library: library not in ("libEGL.so.1", "libxcb-cursor.so.0")
    run.has_font = lambda: False
    monkeypatch.setattr(shutil, "which", lambda name: name == "apt-get")


@linux_only
def test_root_gets_what_is_missing_installed(run, bare_debian, monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    run.ensure_qt_libraries(window=False)
    install = "apt-get install -y --no-install-recommends libegl1 fonts-dejavu-core"
    assert run.steps == ["apt-get update", install]


@linux_only
def test_anyone_else_gets_the_line_to_run(run, bare_debian, monkeypatch, capsys):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    os.environ["DISPLAY"] = ":0"
    assert (run.main([]), run.steps) == (1, [])
    assert (
        "sudo apt-get update && sudo apt-get install -y --no-install-recommends "
        "libegl1 libxcb-cursor0 fonts-dejavu-core\n"
    ) in capsys.readouterr().err


def test_too_old_a_python_is_told_so():
    program = "import runpy, sys; sys.version_info = (3, 10); runpy.run_path('run.py')"
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.startswith("Viewfield needs Python 3.11 or newer")
