"""A closed window leaves nothing behind."""

import gc
import weakref

from tests.gui.conftest import new_user


def test_a_closed_window_is_freed(qapp, qtbot, settings):
    with new_user(qapp, qtbot, settings) as user:
        window = weakref.ref(user.window)
    del user
    gc.collect()
    assert window() is None
