"""Good files open whole, and a save never harms the old file."""

import codecs
import errno
import json
import os
import stat
from pathlib import Path

import msgspec
import pytest

from tests.formats.documents import TEXT, VERSION_1, document, edited, full_document, slots
from viewfield.model import Circle, Scene, SceneError, Target, load, replace, save
from viewfield.model.formats.scene_file import dumps, loads

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs links, pipes or modes")


def test_a_version_1_file_opens_whole():
    written, expected = json.loads(dumps(load(VERSION_1))), full_document()
    del expected["$schema"]
    assert written == expected | {"version": written["version"]}


@pytest.mark.parametrize("version", [2, 3])
def test_a_file_of_a_later_version_opens_whole(version):
    path = VERSION_1.with_name(f"version-{version}.json")
    written, expected = json.loads(dumps(load(path))), json.loads(path.read_bytes())
    expected.pop("$schema", None)
    assert written == expected | {"version": written["version"]}


def test_what_is_left_out_takes_its_default():
    camera = {"id": "c", "position": [1, 2], "fov": {"shape": "sector", "angle": 90, "range": 5}}
    scene = loads(json.dumps(document(cameras=[camera])))
    found = msgspec.structs.asdict(scene.cameras[0])
    assert found.items() >= {"heading": 0, "height": 3, "resolution": (1920, 1080)}.items()
    assert replace(scene, cameras=()) == Scene()


@pytest.mark.parametrize("name", ["Pátio 北門 🎥", 'a "b" \\ c\n\t<b>', "\ud800", "007", "\u2028"])
def test_a_saved_scene_comes_back_equal(tmp_path, name):
    far = Target(id=name, outline=Circle(0.1 + 0.2), position=(4_512_345.678901234, 1e-300))
    scene = replace(load(VERSION_1), name=name, targets=(far,))
    save(scene, tmp_path / "scene.json")
    assert load(tmp_path / "scene.json") == scene
    assert os.listdir(tmp_path) == ["scene.json"]  # noqa: PTH208


@pytest.mark.parametrize(
    "data",
    [
        *(
            TEXT.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        codecs.BOM_UTF8 * 2 + TEXT.encode(),
        TEXT.replace("\n", "\r\n").encode(),
    ],
    ids=["bom", "utf-16", "le", "be", "utf-32", "be-bom", "two-boms", "crlf"],
)
def test_any_unicode_encoding_is_read(tmp_path, data):
    (tmp_path / "scene.json").write_bytes(data)
    assert load(tmp_path / "scene.json") == load(VERSION_1)


def test_whole_numbers_may_have_a_point():
    data = full_document()
    for holder, key in slots(data):
        if type(holder[key]) is int:
            holder[key] = float(holder[key])
    assert loads(json.dumps(data)) == load(VERSION_1)
    assert loads(edited('"segments": 28', '"segments": 1e3')).targets[0].segments == 1000


@pytest.fixture
def old_file(tmp_path):
    """A file that must be the folder's only one, and unchanged, when the test ends."""
    path = tmp_path / "scene.json"
    path.write_bytes(b"the old design")
    yield path
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_bytes() == b"the old design"


@pytest.mark.parametrize("owner, step", [(Path, "write_bytes"), (os, "fsync"), (Path, "replace")])
def test_a_failed_save_leaves_the_old_file_and_says_so(old_file, monkeypatch, owner, step):
    real_write = Path.write_bytes

    def disk_full(*arguments):
        if step == "write_bytes":
            real_write(arguments[0], arguments[1][:20])
        raise OSError(errno.ENOSPC, "No space left")

    with monkeypatch.context() as patch, pytest.raises(SceneError) as refusal:
        patch.setattr(owner, step, disk_full)
        save(load(VERSION_1), old_file)
    assert str(refusal.value) == (
        f"{old_file}: cannot be written: No space left. The existing file is unchanged."
    )


def test_a_read_only_file_is_not_replaced(old_file, monkeypatch):
    # Root may write anything, so a file mode would not show this.
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(SceneError, match="read-only"):
        save(Scene(), old_file)


def test_a_scene_that_could_not_be_opened_is_not_saved(old_file):
    with pytest.raises(SceneError, match=r'scene\.json: target "t": outline\.radius: NaN'):
        save(Scene(targets=(Target(id="t", outline=Circle(float("nan"))),)), old_file)


@pytest.mark.parametrize("name", ["nowhere/scene.json", "."])
def test_saving_to_an_impossible_place_is_refused(tmp_path, name):
    with pytest.raises(SceneError, match="cannot be written"):
        save(Scene(), tmp_path / name)


@posix_only
def test_a_pipe_is_not_replaced_by_a_file(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(SceneError, match="not an ordinary file"):
        save(Scene(), tmp_path / "pipe")
    assert (tmp_path / "pipe").is_fifo()


@posix_only
def test_saving_keeps_a_link_and_the_permissions(tmp_path):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    real.touch(0o600)
    link.symlink_to(real)
    save(Scene(name="new"), link)
    assert link.is_symlink()
    assert (load(real).name, stat.S_IMODE(real.stat().st_mode)) == ("new", 0o600)
