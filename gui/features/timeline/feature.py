"""Declares the Timeline page and the playback commands."""

from functools import partial

from viewfield.gui.editor import Editor
from viewfield.gui.features.timeline import PAGE_ID
from viewfield.gui.panels.drawer import Page, Tabs
from viewfield.gui.workspace.commands import Command, Menu

_STEP_SECONDS = 0.1


def install(editor: Editor) -> None:
    def build_page() -> Tabs:
        from viewfield.gui.features.timeline.page import tabs

        return tabs(editor)

    editor.add_page(Page(PAGE_ID, "Timeline", build_page), "Ctrl+L", "timeline")
    editor.transport.offer(
        editor.commands.actions[f"page.{PAGE_ID}"], lambda: editor.document.result.site.routes
    )
    editor.timeline.changed.connect(lambda: editor.canvas.set_look(timeline=editor.timeline.value))
    _add_playback_commands(editor)


def _add_playback_commands(editor: Editor) -> None:
    playback = editor.playback
    command = partial(Command, enabled=lambda: playback.duration, keeps_gesture=True)

    def skip(seconds: float) -> None:
        playback.seek(editor.document.time + seconds * playback.speed)

    editor.commands.add(
        Menu.ANALYSE,
        1,
        command("time.play", "Play or pause", playback.toggle, "K", while_presenting=True),
        command("time.back", "Step back", partial(skip, -_STEP_SECONDS), ","),
        command("time.forward", "Step forward", partial(skip, _STEP_SECONDS), "."),
        command(
            "time.rewind",
            "Back to the start",
            partial(playback.seek, 0),
            "Home",
            while_presenting=True,
        ),
    )
