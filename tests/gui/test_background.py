"""Work in the background gives way to the hand."""

import threading

import pytest

from tests.gui.scenes import CAMERA
from viewfield.gui.workspace import tasks as tasks


@pytest.mark.parametrize("dragged", [False, True])
def test_a_task_waits_for_a_drag_but_not_for_a_hover_and_can_still_be_cancelled(
    user, monkeypatch, dragged
):
    monkeypatch.setattr(tasks, "_DRAG_PAUSE_SECONDS", 60)
    user.open(cameras=(CAMERA,))
    started, moved, stepped, ended = (threading.Event() for _ in range(4))

    def work(progress):
        started.set()
        moved.wait()
        try:
            progress(0.5)
            stepped.set()
        finally:
            ended.set()

    task = tasks.Task(user.window)
    task.start(work, lambda _: None)
    assert started.wait(10)
    user.hold(0, 2 + 2j) if dragged else user.move(2 + 2j)
    moved.set()
    assert stepped.wait(0.2 if dragged else 10) != dragged
    task.cancel()
    assert ended.wait(10)
