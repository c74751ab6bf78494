"""How pictures are recorded, and the bandwidth and the storage that this takes."""

from viewfield.gui.features.quote.field_table import FieldTable
from viewfield.gui.features.quote.tab import QuoteTab
from viewfield.gui.inspector.fields import Choice, Field, Number, Row, row
from viewfield.gui.inspector.options import SceneForm
from viewfield.gui.workspace.workspace import Workspace
from viewfield.model import Scene
from viewfield.model.editing.quoting import with_bitrate
from viewfield.model.installation.quote import Quote
from viewfield.model.installation.tables import CODECS, recording_words, stream_table
from viewfield.model.tables import Column

_RAID_LEVELS = (("No RAID", "none"), ("RAID 5", "5"), ("RAID 6", "6"), ("RAID 10", "10"))
_OWN_BITRATE = 5


def _rows(scene: Scene) -> list[Row]:
    codecs = tuple((words, codec) for codec, words in CODECS.items())
    return [
        row("Keep for", Number(("recording", "days"), "days", name="Days kept")),
        row("Each day", Number(("recording", "hours"), "hours", name="Hours a day")),
        row(
            "Recorded",
            Number(("recording", "share"), "%", name="Share recorded"),
            tip="The share of those hours that is recorded. It is less with motion detection.",
        ),
        row(
            "Video",
            Choice(("recording", "codec"), codecs, name="Codec"),
            Number(("recording", "fps"), "fps", name="Frame rate"),
        ),
        row(
            "Disks",
            Choice(("recording", "raid"), _RAID_LEVELS, name="RAID level"),
            Number(("recording", "disk_tb"), "TB", name="Disk size"),
        ),
    ]


class RecordingTab(QuoteTab):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Storage")
        self._table = FieldTable("Streams", self.document, {_OWN_BITRATE: 130})
        self._table.chosen.connect(self.select)
        self._table.refused.connect(self.show_fault)
        self.column.addWidget(self._table, 1)
        SceneForm("Recording", self.document, _rows).beside(self.column, self)

    def show_quote(self, quote: Quote) -> None:
        self.say(recording_words(quote))
        streams = stream_table(quote)
        table = streams._replace(
            columns=(*streams.columns, Column("Own bitrate", str)),
            rows=[(id_, (*cells, "")) for id_, cells in streams.rows],
        )

        def fields_of(number: int) -> dict[int, Field]:
            camera = quote.scene.items[id_ := table.rows[number][0]]
            bitrate = Number(
                ("bitrate", id_),
                "kbit/s",
                empty="estimate",
                read=lambda scene: scene.items[id_].bitrate,
                write=lambda scene, kbps: with_bitrate(scene, id_, kbps),
                name=f"Bitrate of {camera.label}",
            )
            return {_OWN_BITRATE: bitrate}

        self._table.show_fields(table, fields_of)
