"""The parts with their prices, the user's own lines, and the sums."""

from functools import partial

from viewfield.gui.features.quote.field_table import FieldTable
from viewfield.gui.features.quote.tab import QuoteTab
from viewfield.gui.inspector import fields
from viewfield.gui.inspector.fields import Checkbox, Choice, Field, Number, Remark, Row, Text, row
from viewfield.gui.inspector.options import FormArea
from viewfield.gui.widgets import plain_label, plain_tip, push_button
from viewfield.gui.workspace.document import Document
from viewfield.gui.workspace.workspace import Workspace
from viewfield.model import Scene, replace
from viewfield.model.editing import quoting
from viewfield.model.installation.quote import Quote, QuoteLine
from viewfield.model.installation.tables import (
    UNPRICED,
    amount_words,
    quantity_words,
    uncabled_words,
)
from viewfield.model.tables import Column, Table
from viewfield.model.units import parse_currency

_NAME, _COUNT, _PER, _QUANTITY, _PRICE, _AMOUNT, _REMOVE = range(7)
_WIDTHS = {_NAME: 190, _COUNT: 58, _PER: 128, _PRICE: 112, _REMOVE: 38}
_NOT_LISTED = "The recorder, mounts and labour are not listed."
_COLUMNS = (
    *(Column("Item"), Column("", str), Column("")),
    *(Column("Quantity", str), Column("Price", str), Column("Amount", str), Column("", str)),
)


class _Rates(FormArea):
    """The currency, the margin and the tax, beside the amounts that they come to."""

    def __init__(self, document: Document) -> None:
        super().__init__("Margin and tax")
        self._document = document
        self._amounts: dict[str, str] = {}

    def show_quote(self, quote: Quote) -> None:
        scene = quote.scene
        amounts = {"Subtotal": quote.subtotal, "Margin": quote.margin, "Tax": quote.tax}
        self._amounts = {name: amount_words(scene.units, sum_) for name, sum_ in amounts.items()}
        self.form_for(self._rows(), scene.units).show_values([scene])

    def _rows(self) -> list[Row]:
        def amount(name: str) -> Remark:
            return Remark((name,), read=lambda _: self._amounts[name], name=f"{name} amount")

        def with_currency(scene: Scene, text: str) -> Scene:
            return replace(scene, units=replace(scene.units, currency=parse_currency(text)))

        return [
            row(
                "Currency",
                Text(("units", "currency"), "such as EUR", write=with_currency),
                tip="A code, or one of £, € and $. Changing it converts no price.",
            ),
            row("List", Checkbox(("pricing", "fitting"), "Recorder, mounts, labour")),
            row("Subtotal", amount("Subtotal")),
            row(
                "Margin",
                Number(("pricing", "margin"), "%"),
                amount("Margin"),
                tip="A share of the subtotal that is added to it.",
            ),
            row(
                "Tax",
                Number(("pricing", "tax"), "%"),
                amount("Tax"),
                tip="A share of the subtotal and the margin together.",
            ),
        ]

    def apply(self, name: str, field: Field, value: object) -> None:
        self._document.edit(f"Change {name.lower()}", field.set(self._document.committed, value))


class PartsTab(QuoteTab):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Note")
        self._rates = _Rates(self.document)
        self._table = FieldTable("Parts", self.document, _WIDTHS)
        self._table.chosen.connect(self.select)
        self._table.refused.connect(self.show_fault)
        self._total = plain_label()
        self._total.setAccessibleName("Total")
        self._total.setStyleSheet("font-size: 16px; font-weight: bold")
        add = push_button("Add a line", self._add_line, "small")
        add.setToolTip(plain_tip("A line of your own, such as licences or a monitor"))
        self.header.insertWidget(0, self._total)
        self.header.addWidget(add)
        self.column.addWidget(self._table, 1)
        self._rates.beside(self.column, self)

    def show_quote(self, quote: Quote) -> None:
        units, lines = quote.scene.units, quoting.editable_lines(quote)
        self._rates.show_quote(quote)
        self._total.setText(f"Total {quote.total_words}")
        listed = quote.scene.pricing.fitting or quote.scene.pricing.extras
        self.say(uncabled_words(quote) or ("" if listed else _NOT_LISTED))
        rows = []
        for line in lines:
            name = line.name if line.extra is None else ""
            cells = name, "", "", quantity_words(line), "", amount_words(units, line.amount), ""
            rows.append((next(iter(line.ids), ""), cells))
        table = Table("Parts", _COLUMNS, list(rows))
        self._table.show_fields(table, lambda number: _fields(quote.scene, lines[number]))
        # Only the user's own lines have a count and a basis. Other names need that room.
        self._table.clearSpans()
        for number, line in enumerate(lines):
            if line.extra is None:
                self._table.setSpan(number, _NAME, 1, _QUANTITY - _NAME)

    def _add_line(self) -> None:
        if self.document.attempt("Add a line", quoting.with_new_extra(self.document.committed)):
            self._table.start_typing(len(self._table.table.rows) - 1, _NAME)


def _fields(scene: Scene, line: QuoteLine) -> dict[int, Field]:
    price = Number(
        ("price", line.kind),
        empty=UNPRICED,
        money=True,
        read=lambda _: None if line.price is None else float(line.price),
        write=lambda edited, typed: quoting.with_line_price(edited, line, typed),
        name=f"Price of {line.name}",
    )
    if line.extra is None:
        return {_PRICE: price}
    path, number = ("pricing", "extras", line.extra), line.extra + 1
    length = "foot" if scene.units.lengths == "ft" else "metre"
    bases = ("once", "once"), ("each camera", "camera"), (f"each {length}", "metre")
    rename = partial(quoting.with_extra_name, index=line.extra)
    rebase = partial(quoting.with_extra_basis, index=line.extra)
    return {
        _NAME: Text((*path, "name"), write=rename, name=f"Name of line {number}"),
        _COUNT: Number((*path, "quantity"), name=f"Count of line {number}"),
        _PER: Choice((*path, "per"), bases, write=rebase, name=f"Basis of line {number}"),
        _PRICE: price,
        _REMOVE: fields.remove_button(path, f"Remove line {number}"),
    }
