"""Cells of a workbook, in which users' text stays text."""

from typing import Any

from openpyxl.styles import Alignment, Font, PatternFill

from viewfield.model.exporting.text import xml_safe
from viewfield.model.formats.csv_file import escape_formula

# A font replaces the workbook's own whole, so each must name the same face and size.
BOLD = Font(name="Calibri", size=11, bold=True)
MUTED = Font(name="Calibri", size=11, color="616C7C")


def set_cell(cell: Any, value: Any) -> Any:
    """Give an openpyxl cell a value that is never taken for a formula, and return the cell."""
    cell.value = xml_safe(value) if isinstance(value, str) else value
    if isinstance(value, str):
        # The type stops a formula now, and the prefix stops one when the cell is next edited.
        cell.data_type = "s"
        if escape_formula(value) != value:
            cell.quotePrefix = True
    return cell


def set_heading(cell: Any, title: str, of_numbers: bool) -> None:
    set_cell(cell, title)
    cell.font, cell.fill = BOLD, PatternFill("solid", fgColor="ECEFF3")
    cell.alignment = Alignment(horizontal="right" if of_numbers else "left")
