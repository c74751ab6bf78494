"""The `viewfield` command, as a script or a person at a terminal meets it."""

import json
import math
import os
import subprocess
import sys
from importlib import metadata

import pytest

from viewfield.cli.main import main
from viewfield.model import Camera, Circle, Requirements, Route, Scene, Target, Triangle, save

# A circle of radius 1, wholly in view from 10 m.
EOV = math.acos(1 / 10) / math.pi
PROGRAM = "import sys; from viewfield.cli.main import main; sys.exit(main())"


@pytest.fixture
def scene(tmp_path):
    """Writes a scene whose target walks away from the camera, and gives the file's name."""

    def write(name="Drum", **requirements):
        route = Route(points=((10, 0), (20, 0)), speed=2)
        made = Scene(
            cameras=(Camera(id="c", position=(0, 0), fov=Triangle(60, 30)),),
            targets=(Target(id="t", name=name, outline=Circle(1), segments=8, route=route),),
            requirements=Requirements(**requirements),
        )
        save(made, tmp_path / "scene.json")
        return str(tmp_path / "scene.json")

    return write


@pytest.fixture
def viewfield(capsys):
    def run(*words):
        try:
            status = main(words)
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def without_display(*words, program=PROGRAM, stdout=subprocess.PIPE, **variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "PYTHONUNBUFFERED")
    env = {name: value for name, value in os.environ.items() if name not in hidden} | variables
    command = [sys.executable, "-c", program, *words]
    return subprocess.run(command, env=env, stdout=stdout, stderr=subprocess.PIPE, text=True)


def test_json_is_all_that_is_printed(viewfield, scene):
    status, out, err = viewfield("evaluate", scene(), "--json")
    figures = json.loads(out)
    assert (status, err, figures["available"]) == (0, "", None)
    assert figures["targets"] == {"t": {"eov": pytest.approx(EOV), "a_eov": 0.25, "fragments": {}}}


def test_the_tables_say_what_falls_short(viewfield, scene):
    status, out, _ = viewfield("evaluate", scene(min_etv=0.5))
    assert status == 0
    assert out.startswith("scene.json: Requirements not met\n")
    assert "46.8%  3.2 points short" in out


@pytest.mark.parametrize("needs, status", [(None, 0), (0.4, 0), (0.5, 1)])
def test_check_fails_only_on_an_unmet_requirement(viewfield, scene, needs, status):
    assert viewfield("evaluate", scene(min_etv=needs), "--check")[0] == status


@pytest.mark.parametrize("time, distance", [("-1", 10), ("2.5", 15), ("99", 20)])
def test_time_moves_targets_along_their_routes(viewfield, scene, time, distance):
    figures = json.loads(viewfield("evaluate", scene(), "--json", "--time", time)[1])
    assert figures["etv"] == pytest.approx(math.acos(1 / distance) / math.pi)


def test_detail_adds_each_segments_count(viewfield, scene):
    figures = json.loads(viewfield("evaluate", scene(), "--json", "--detail")[1])
    assert figures["targets"]["t"]["nu"] == [0, 0, 0, 1, 1, 0, 0, 0]
    assert "ν of Drum: 0 0 0 1 1 0 0 0" in viewfield("evaluate", scene(), "--detail")[1]


@pytest.mark.parametrize(
    "words, message",
    [
        ("evaluate", "required: SCENE"),
        ("evaluate missing.json --check", "missing.json: cannot be read"),
        ("evaluate scene.json --time nan", "time: expected a number of seconds"),
        ("evaluate scene.json --time soon", "--time: invalid"),
        ("evalute", 'did you mean "evaluate"?'),
        ("evalute scene.json", 'did you mean "evaluate"?'),
        ("scene.json --json", "unexpected: --json; a command goes first"),
    ],
)
def test_bad_input_exits_2(viewfield, scene, tmp_path, monkeypatch, words, message):
    scene()
    monkeypatch.chdir(tmp_path)
    status, out, err = viewfield(*words.split())
    assert (status, out) == (2, "")
    assert message in err


def test_a_files_text_cannot_steer_the_terminal(viewfield, scene, tmp_path):
    assert "a [2Jb" in viewfield("evaluate", scene(name="a\x1b[2Jb"))[1]
    broken = {"format": "viewfield-scene", "version": 1, "cameras": [{"id": "a\x1b[2Jb"}]}
    (path := tmp_path / "broken.json").write_text(json.dumps(broken))
    message = f'viewfield: {path}: camera "a [2Jb": "position" is missing\n'
    assert viewfield("evaluate", str(path)) == (2, "", message)


def test_help_and_version(viewfield):
    assert "evaluate" in viewfield("--help")[1]
    assert viewfield("--version") == (0, f"{metadata.version('viewfield')}\n", "")


def test_evaluating_needs_no_display_no_qt_and_no_unicode_terminal(scene):
    program = "import sys; from viewfield.cli.main import main; main(); print(*sys.modules)"
    done = without_display("evaluate", scene(), program=program, PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stderr) == (0, "")
    assert "46.8%" in done.stdout
    assert not {"PySide6", "pyqtgraph", "viewfield.gui"} & set(done.stdout.split())


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")
def test_the_editor_says_that_it_needs_a_display():
    done = without_display()
    assert done.returncode == 2
    assert done.stderr.startswith("viewfield: the editor needs a display")


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe differently")
def test_a_reader_that_leaves_causes_no_traceback(scene):
    reader, writer = os.pipe()
    os.close(reader)
    done = without_display("evaluate", scene(), stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")
