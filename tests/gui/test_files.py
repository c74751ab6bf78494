import pytest

from tests.gui.scenes import CAMERA, FLOOR
from viewfield.model import load, load_sample
from viewfield.model.formats.samples import SAMPLES


def edited(user):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    user.drag(0, 5)
    return user.scene


def test_save_new_and_reopen(user, tmp_path):
    scene = edited(user)
    user.answering(tmp_path / "Süd 北門")
    user.keys("Ctrl+S")
    path = tmp_path / "Süd 北門.json"
    assert load(path) == scene and not user.document.modified
    user.menu("New blank scene")
    assert not user.scene.items
    user.answering(path)
    user.menu("Open…")
    user.wait()
    assert (user.scene, user.window.editor.files.recent) == (scene, [path])


def test_saving_in_mid_drag_saves_no_half_gesture(user, tmp_path):
    scene = edited(user)
    user.document.path = tmp_path / "a.json"
    user.hold(5, 9)
    user.keys("Ctrl+S")
    user.release(9)
    assert load(user.document.path) == scene == user.scene


def test_unsaved_work_is_asked_about(user):
    scene = edited(user)
    user.answering("Cancel")
    assert not user.window.close()
    assert user.scene == scene
    user.answering("Discard")
    user.menu("New blank scene")
    assert not user.scene.items


def test_a_broken_file_leaves_the_open_scene_alone(user, tmp_path):
    user.open(cameras=(CAMERA,))
    path = tmp_path / "bad.json"
    path.write_text(
        '{"format": "viewfield-scene", "version": 1, "cameras": [{"id": "c9", "postion": 1}]}'
    )
    user.window.editor.files.open(path)
    user.wait()
    assert user.scene.cameras == (CAMERA,)
    assert all(part in user.notice for part in ("bad.json", "c9", "postion"))


def test_a_failed_save_says_so_and_keeps_the_work(user, tmp_path):
    edited(user)
    user.document.path = tmp_path / "gone" / "a.json"
    user.keys("Ctrl+S")
    assert user.notice.startswith("Not saved") and user.document.modified


@pytest.mark.parametrize("name", SAMPLES)
def test_samples_open_and_have_no_file_to_overwrite(user, name):
    user.window.editor.files.open_sample(name)
    user.wait()
    assert user.scene.cameras and user.scene.description and user.document.path is None


def test_a_turn_mends_the_warehouse(user):
    user.open(load_sample("warehouse"))
    user.document.select(["side-door"])
    user.type("Heading", "60")
    assert not user.result.available
    user.type("Heading", "135")
    assert user.result.available


def test_a_name_that_is_not_utf8_is_shown_and_remembered(user, tmp_path):
    path = tmp_path / "caf\udce9.json"
    try:
        path.write_text('{"format": "viewfield-scene", "version": 1}')
    except OSError:
        pytest.skip("this file system takes only Unicode names")
    user.window.editor.files.open(path)
    user.wait()
    assert user.window.windowTitle().startswith("caf\ufffd.json")
    assert user.window.editor.files.recent == [path]
