"""A report's cover."""

from viewfield.model.errors import SceneError
from viewfield.model.evaluation.result import Result
from viewfield.model.images.logo import prepare_logo
from viewfield.model.reporting.parts import Cover, Fact, SiteOverview


def cover_of(result: Result) -> Cover:
    """The project's details, and the first storey that has anything on it in three dimensions."""
    project = result.scene.project
    try:
        logo = prepare_logo(project.logo) if project.logo else b""
    except SceneError as error:
        raise SceneError(f"the logo cannot be printed: {error}. Replace or remove it") from None
    facts = (
        Fact("Prepared for", project.client),
        Fact("Site", project.address),
        Fact("Date", project.printed_date),
        Fact("Revision", project.revision),
        Fact("Prepared by", f"{project.installer}\n{project.contact}".strip()),
    )
    shown = next((own for own in result.storeys.values() if own.scene.items), None)
    overview = SiteOverview("3D overview of the site", shown) if shown else None
    return Cover(logo, [fact for fact in facts if fact.value.strip()], overview)
