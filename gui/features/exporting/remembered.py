"""What the settings keep from one report to the next: the installer, and the choice of sections."""

import base64
import binascii

from PySide6.QtCore import QSettings

from viewfield.model import Project, Scene, replace
from viewfield.model.reporting.contents import SECTIONS, Contents, is_for_client


def project_of(scene: Scene, settings: QSettings) -> Project:
    """The scene's project, with the remembered installer if it names none of its own."""
    project = scene.project
    if any(installer_of(project)):
        return project
    name, contact, logo = (
        str(settings.value(f"installer/{key}", "")) for key in ("name", "contact", "logo")
    )
    try:
        picture = base64.b64decode(logo)
    except (binascii.Error, ValueError):
        picture = b""
    return replace(project, installer=name, contact=contact, logo=picture)


def installer_of(project: Project) -> tuple[str, str, bytes]:
    return project.installer, project.contact, project.logo


def remember_installer(project: Project, settings: QSettings) -> None:
    settings.setValue("installer/name", project.installer)
    settings.setValue("installer/contact", project.contact)
    settings.setValue("installer/logo", base64.b64encode(project.logo).decode())


def contents_of(scene: Scene, settings: QSettings) -> Contents:
    names = settings.value(_sections_key(scene))
    sections = None if names is None else frozenset(str(names).split()).intersection(SECTIONS)
    return Contents(sections, str(settings.value("report/margin")) == "shown")


def remember_contents(contents: Contents, scene: Scene, settings: QSettings) -> None:
    settings.setValue("report/margin", "shown" if contents.show_margin else "folded")
    if contents.sections is None:
        settings.remove(_sections_key(scene))
    else:
        settings.setValue(_sections_key(scene), " ".join(sorted(contents.sections)))


def _sections_key(scene: Scene) -> str:
    """A choice made for a client's report does not strip a technical one, nor the reverse."""
    return "report/client_sections" if is_for_client(scene) else "report/technical_sections"
