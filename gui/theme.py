"""The colours of `model/palette.py`, for Qt."""

from dataclasses import asdict
from importlib.resources import files
from pathlib import Path
from string import Template

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from viewfield.model.palette import DARK, LIGHT, THEMES, Theme, blend, ramp_steps

__all__ = ["DARK", "LIGHT", "THEMES", "Theme"]


def faded(colour: str | QColor, opacity: float) -> QColor:
    faint = QColor(colour)
    faint.setAlphaF(opacity)
    return faint


def mixed(one: str, other: str, share: float) -> QColor:
    """The colour `share` of the way, from 0 to 1, from `one` to `other`."""
    return QColor(blend(QColor(one).name(), QColor(other).name(), share))


def text_colour_on(colour: str | QColor) -> str:
    """Black or white, whichever can be read on a colour."""
    fill = QColor(colour)
    is_light = fill.red() * 0.3 + fill.green() * 0.59 + fill.blue() * 0.11 > 128
    return "#14181f" if is_light else "#ffffff"


def sample_ramp(ramp: tuple[str, ...], count: int) -> list[QColor]:
    return list(map(QColor, ramp_steps(ramp, count)))


def apply_theme(theme: Theme) -> None:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.field), QColor(theme.panel))
    for roles, colour in (
        ((role.WindowText, role.Text, role.ButtonText, role.ToolTipText), theme.text),
        ((role.Base, role.ToolTipBase), theme.panel),
        ((role.AlternateBase,), theme.field),
        ((role.Highlight, role.Accent, role.Link), theme.accent),
        ((role.HighlightedText,), theme.on_accent),
        ((role.PlaceholderText,), theme.muted),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, mixed(theme.muted, theme.panel, 0.3))
    resources = Path(str(files("viewfield.resources")))
    sheet = Template((resources / "style.qss").read_text(encoding="utf-8"))
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    if app.property("theme") != theme.name:
        app.setProperty("theme", theme.name)
        app.setPalette(palette)
        app.setStyleSheet(sheet.substitute(asdict(theme), icons=(resources / "icons").as_posix()))


def applied_theme() -> Theme:
    """The theme that the window's panels have now."""
    app = QApplication.instance()
    return THEMES.get(app.property("theme"), LIGHT) if app else LIGHT
