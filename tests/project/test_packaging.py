"""What `pip install` gives is the whole product."""

import json
import os
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from tests.formats.documents import VERSION_1
from tests.project.checkout import FOLDERS, ROOT, SETUPTOOLS, copy_source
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


def test_the_installed_command_works_outside_the_checkout(wheel, tmp_path):
    site = tmp_path / "site"
    options = ["--no-deps", "--no-index", "--no-compile", "--target", site]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, wheel], check=True)
    # -S leaves out the editable install, which would fill any gap in the wheel.
    env = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), sysconfig.get_path("platlib")])}
    command = [sys.executable, "-S", next(site.glob("bin/viewfield*")), "evaluate", "--json"]
    printed = subprocess.check_output([*command, VERSION_1], cwd=tmp_path, env=env)
    assert json.loads(printed) == evaluate(load(VERSION_1)).to_dict()
