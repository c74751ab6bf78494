"""What `pip install` gives is the whole product."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from tests.formats.documents import VERSION_1
from tests.project.checkout import FOLDERS, ROOT, SETUPTOOLS, copy_source
from viewfield.cli.main import COMMANDS
from viewfield.model import evaluate, load


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    return copy_source(tmp_path_factory.mktemp("source"))


@pytest.fixture(scope="module")
def wheel(source):
    build = "from setuptools.build_meta import build_wheel; build_wheel('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True)
    return next(source.glob("dist/*.whl"))


def test_every_folder_of_code_is_a_listed_package():
    modules = (path for folder in FOLDERS for path in (ROOT / folder).rglob("*.py"))
    found = {".".join(("viewfield", *path.parent.relative_to(ROOT).parts)) for path in modules}
    assert found == set(SETUPTOOLS["packages"])


def test_the_wheel_holds_every_file_and_only_under_viewfield(source, wheel):
    files = (path for folder in FOLDERS for path in (source / folder).rglob("*") if path.is_file())
    with zipfile.ZipFile(wheel) as archive:
        held = {name for name in archive.namelist() if ".dist-info/" not in name}
    assert held == {f"viewfield/{path.relative_to(source).as_posix()}" for path in files}
    assert {"viewfield/resources/scene.schema.json", "viewfield/resources/icons/camera.svg"} < held
    assert "viewfield/resources/wall_finder.npz" in held


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    """Runs Python outside the checkout, with the wheel as the only Viewfield."""
    home = tmp_path_factory.mktemp("home")
    site = home / "site"
    options = ["--no-deps", "--no-index", "--target", site]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, wheel], check=True)
    # Compiling the same loops again would take most of a minute. Numba checks that they still fit.
    for kept in (path for folder in FOLDERS for path in (ROOT / folder).rglob("*.nb[ic]")):
        copy = site / "viewfield" / kept.relative_to(ROOT)
        copy.parent.mkdir(exist_ok=True)
        shutil.copy(kept, copy)
    paths = os.pathsep.join([str(site), sysconfig.get_path("platlib")])
    env = os.environ | {"PYTHONPATH": paths, "XDG_CONFIG_HOME": str(home)}
    (home / "cameras.csv").write_text("name,x,y,heading,angle,range\nDoor,1,2,0,60,12\n")
    shutil.copy(VERSION_1, home / "scene.json")

    def run(*words):
        # -S leaves out the editable install, which would fill any gap in the wheel.
        command = [sys.executable, "-S", *words]
        return subprocess.check_output(command, cwd=home, env=env, text=True, timeout=120)

    return home, run


# Each command's arguments, and either a file that it writes or words that it prints.
USES = {
    "evaluate": ("scene.json", "Floor covered"),
    "import": ("cameras.csv -o imported.json", "imported.json"),
    "timeline": ("scene.json --step 2", "ETV"),
    "failures": ("scene.json --json", "critical"),
    "sweep": ("--parameter range --values 20,40 --runs 2", "ETV"),
    "optimize": ("scene.json -o aimed.json --method greedy", "aimed.json"),
    "place": ("scene.json -o placed.json --like mast --time-limit 2", "placed.json"),
    "simulate": ("scene.json --policy paper --runs 1 --json", "missed"),
    "quote": ("scene.json --json", "storage_tb"),
    "export": ("scene.json -o report.pdf", "report.pdf"),
}


def test_each_command_works_from_the_wheel(installed):
    home, run = installed
    scripts = {path.stem: path for path in home.glob("site/bin/viewfield*")}
    assert set(scripts) == {"viewfield", "viewfield-editor"}
    script = scripts["viewfield"]
    for name in COMMANDS:
        arguments, sign = USES[name]
        printed = run(script, name, *arguments.split())
        assert (home / sign).exists() if "-o" in arguments else sign in printed, name
    printed = run(script, "evaluate", "scene.json", "--json")
    assert json.loads(printed) == evaluate(load(VERSION_1)).to_dict()


EDITOR = """
from PySide6.QtCore import QTimer
from viewfield.cli.main import main
from viewfield.gui import app

def look():
    [window] = (widget for widget in program.topLevelWidgets() if isinstance(widget, app.Window))
    print(app.__file__, window.windowTitle(), window.canvas.grab().width() > 0)
    window.close()

program = app.application()
QTimer.singleShot(200, look)
raise SystemExit(main([]))
"""


def test_the_editor_opens_its_sample_from_the_wheel(installed):
    home, run = installed
    printed = run("-X", "utf8", "-c", EDITOR)
    assert printed.startswith(str(home)) and "First look" in printed
