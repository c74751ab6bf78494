"""Where the editor keeps files of its own."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths


def own_folder(settings: QSettings) -> Path:
    """Return the settings' folder, unless they are in the Windows registry or a property list."""
    file = Path(settings.fileName())
    if settings.format() == QSettings.Format.IniFormat or file.suffix == ".conf":
        return file.parent
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppConfigLocation))


def models_path(settings: QSettings) -> Path:
    """Return the file that holds the user's own camera models."""
    return own_folder(settings) / "camera-models.json"
