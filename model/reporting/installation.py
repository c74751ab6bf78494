"""The report's quote, and its section on recording and cabling."""

from viewfield.model.installation import tables
from viewfield.model.installation.cabling import SPARE_CABLE
from viewfield.model.installation.quote import Quote, build_quote, cameras_only, is_quoted
from viewfield.model.installation.selling import with_margin_in_prices
from viewfield.model.reporting.parts import Heading, Part, Text, text_table, titled_table
from viewfield.model.scene import Scene
from viewfield.model.wording import counted


def quote_to_print(scene: Scene, show_margin: bool) -> Quote | None:
    """The scene's quote, or None if nothing in it has a price."""
    quote = build_quote(scene) if is_quoted(scene) else cameras_only(scene)
    if len(quote.unpriced) == len(quote.lines):
        return None
    return quote if show_margin else with_margin_in_prices(quote)


def quote_parts(quote: Quote | None) -> list[Part]:
    if quote is None:
        return []
    notes = []
    if quote.unpriced:
        notes.append(f"The total leaves out {counted(len(quote.unpriced), 'item')} not yet priced.")
    if not quote.streams:
        notes.append("This is for the cameras alone, without recording, cable or fitting.")
    elif uncabled := tables.uncabled_words(quote):
        notes.append(uncabled)
    if quote.problems:
        notes += [f"To be resolved: {problem.message}." for problem in quote.problems]
    table = text_table(tables.quote_table(quote))._replace(has_total=True)
    return [*map(Text, notes), table]


def recording_parts(scene: Scene) -> list[Part]:
    quote = build_quote(scene)
    if not (is_quoted(scene) and quote.streams):
        return []
    recording = scene.recording
    share = f"{recording.share * 100:g}% of " if recording.share < 1 else ""
    how = (
        f"Cameras record for {share}{recording.hours:g} hours a day, at "
        f"{recording.fps:g} pictures a second, in {tables.CODECS[recording.codec]}."
    )
    parts: list[Part] = [
        Text(f"{how} {tables.recording_words(quote)}"),
        text_table(tables.stream_table(quote)),
    ]
    if quote.loads:
        cabling = (
            "One cable carries each camera's pictures and its power, from a network switch. "
            f"Cable is bought with {SPARE_CABLE:.0%} to spare."
        )
        parts += [Heading("Cables"), Text(cabling), text_table(tables.cable_table(quote))]
        parts += titled_table(tables.switch_table(quote))
        parts += titled_table(tables.problem_table(quote))
    return parts
