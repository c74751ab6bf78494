"""The quote as a sheet of a workbook, with formulas that round as the quote does."""

import io
import re
import zipfile
from decimal import Decimal
from typing import Any

from openpyxl.styles import Alignment, Border, Side

from viewfield.model.exporting.cells import BOLD, MUTED, set_cell, set_heading
from viewfield.model.installation.quote import Quote, is_quoted
from viewfield.model.installation.tables import (
    UNPRICED,
    price_decimals,
    recording_words,
    uncabled_words,
)

# The result of each formula, by the address of its cell.
Results = dict[str, Decimal | str]
# Each column's letter, heading and width in characters.
_COLUMNS = (
    ("A", "Item", 44),
    ("B", "Quantity", 11),
    ("C", "Unit", 7),
    ("D", "Price", 16),
    ("E", "Amount", 18),
    ("F", "", 15),
)
_EMPTY_FORMULA = re.compile(r'<c r="(\w+)"([^>]*)>(<f>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')


def fill_quote_sheet(sheet: Any, quote: Quote) -> Results:
    """Write a quote that has at least one line on an openpyxl sheet."""
    for letter, title, width in _COLUMNS:
        sheet.column_dimensions[letter].width = width
        if title:
            set_heading(sheet[f"{letter}1"], title, of_numbers=letter in "BDE")
    sheet["C1"].alignment = Alignment(indent=1, horizontal="left")
    results = _write_lines(sheet, quote) | _write_sums(sheet, quote)
    notes = [recording_words(quote), uncabled_words(quote)]
    if not is_quoted(quote.scene):
        notes = ["Cameras only: no recording, switches, cable or labour."]
    for row, note in enumerate(filter(None, notes), sheet.max_row + 2):
        set_cell(sheet[f"A{row}"], note).font = MUTED
    sheet.freeze_panes = "A2"
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
    return results


def _money_format(quote: Quote, decimals: int = 2) -> str:
    sign = quote.scene.units.currency_sign
    return f'"{sign}"' * bool(sign) + "#,##0." + "0" * decimals


def _write_lines(sheet: Any, quote: Quote) -> Results:
    results: Results = {}
    for row, line in enumerate(quote.lines, 2):
        name, quantity, unit, price, amount = (sheet[f"{letter}{row}"] for letter in "ABCDE")
        set_cell(name, line.name).alignment = Alignment(wrap_text=True)
        quantity.value = float(line.quantity)
        set_cell(unit, line.unit or "each").alignment = Alignment(indent=1, horizontal="left")
        price.value = None if line.price is None else float(line.price)
        price.number_format = _money_format(quote, price_decimals(line.price or 0))
        amount.value = f'=IF(ISNUMBER(D{row}),ROUND(B{row}*D{row},2),"{UNPRICED}")'
        amount.number_format, amount.alignment = _money_format(quote), Alignment(horizontal="right")
        results[amount.coordinate] = UNPRICED if line.amount is None else line.amount
    return results


def _write_sums(sheet: Any, quote: Quote) -> Results:
    last, pricing = len(quote.lines) + 1, quote.scene.pricing
    subtotal, margin, tax, total = range(last + 1, last + 5)
    sums = (
        ("Subtotal", None, f"SUM(E2:E{last})", quote.subtotal),
        ("Margin", pricing.margin, f"E{subtotal}*D{margin}", quote.margin),
        ("Tax", pricing.tax, f"(E{subtotal}+E{margin})*D{tax}", quote.tax),
        ("Total", None, f"SUM(E{subtotal}:E{tax})", quote.total),
    )
    results: Results = {}
    for row, (title, rate, formula, amount) in enumerate(sums, subtotal):
        sheet[f"A{row}"], sheet[f"D{row}"] = title, rate
        sheet[f"D{row}"].number_format = "0.0##%"
        sheet[f"E{row}"] = f"=ROUND({formula},2)"
        sheet[f"E{row}"].number_format = _money_format(quote)
        results[f"E{row}"] = amount
    unpriced = f'COUNTIF(E2:E{last},"{UNPRICED}")'
    sheet[f"F{total}"] = f'=IF({unpriced}>0,"+ "&{unpriced}&" {UNPRICED}","")'
    results[f"F{total}"] = f"+ {len(quote.unpriced)} {UNPRICED}" if quote.unpriced else ""
    for letter in "ABCDE":
        for row in (subtotal, total):
            sheet[f"{letter}{row}"].border = Border(top=Side(style="thin"))
    for letter in "AEF":
        sheet[f"{letter}{total}"].font = BOLD
    return results


def with_cached_results(book: bytes, sheet_path: str, results: Results) -> bytes:
    """A saved workbook with the results of one sheet's formulas stored beside them.

    openpyxl stores none, and previews and Excel's Protected View do not calculate.
    """

    def with_result(match: re.Match[str]) -> str:
        address, attributes, formula = match.groups()
        kind = ' t="str"' * isinstance(results[address], str)
        return f'<c r="{address}"{attributes}{kind}>{formula}<v>{results[address]}</v></c>'

    with (
        zipfile.ZipFile(io.BytesIO(book)) as old,
        zipfile.ZipFile(buffer := io.BytesIO(), "w") as new,
    ):
        for entry in old.infolist():
            data = old.read(entry)
            if entry.filename == sheet_path.lstrip("/"):
                data = _EMPTY_FORMULA.sub(with_result, data.decode()).encode()
            new.writestr(entry, data)
    return buffer.getvalue()
