"""Reads Excel and OpenDocument workbooks."""

import io
from datetime import date, datetime, time, timedelta
from typing import Any

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

from core.plant.records import name_key
from core.reasons import InputError
from db.importing.decoding import tidy
from db.importing.options import Options
from db.importing.table import HEADER_WITHIN, Cell, Row, Table, by_column, find_header, name_columns

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""How xlsx and ods files begin, and xls files. A file's name often lies."""


def read_workbook(name: str, data: bytes, options: Options) -> list[Table]:
    """A table for each visible sheet that is not empty, or for the sheet asked for."""
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            if options.sheet:
                sheets = [sheet for sheet in book.sheet_names if name_key(sheet) == name_key(options.sheet)]
                if not sheets:
                    raise InputError("import_no_such_sheet", file=name, sheet=options.sheet, sheets=book.sheet_names)
            else:
                sheets = [sheet.name for sheet in book.sheets_metadata if sheet.visible == SheetVisibleEnum.Visible]
            tables = [_table(name, book.get_sheet_by_name(sheet), options) for sheet in sheets]
    except PasswordError:
        raise InputError("import_password", file=name) from None
    except CalamineError:
        raise InputError("import_not_a_table", file=name) from None
    if not any(tables):
        raise InputError("import_empty", file=name)
    return list(filter(None, tables))


def _table(name: str, sheet: CalamineSheet, options: Options) -> Table | None:
    grid = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    rows: list[Row] = [(line, row) for line, row in enumerate(grid, 1) if any(cell != "" for cell in row)]
    if not rows:
        return None
    # A cell merged down over several rows holds for each of them.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in grid[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = grid[top][left]
    index, _ = find_header([row for _, row in rows[:HEADER_WITHIN]], options)
    headers = name_columns(rows[index][1])
    lines, columns = by_column(headers, rows[index + 1 :])
    named = {header for header, cell in zip(headers, rows[index][1], strict=True) if cell != ""}
    used = {header: cells for header, cells in columns.items() if header in named or any(cells)}
    return Table(name, list(used), lines, used, sheet=sheet.name)


def _cell(value: Any) -> Cell:
    match value:
        case str():
            return tidy(value).strip()
        case bool():
            return str(value).lower()
        case date() if value.year == 1900 and value.month < 3:
            # A duration of a day or more, in a cell formatted as a time of day.
            return _cell(datetime.fromisoformat(value.isoformat()) - datetime(1899, 12, 31))
        case datetime():
            return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
        case date():
            return value.isoformat()
        case time():
            return _cell(datetime.combine(date.min, value) - datetime.min)
        case timedelta():
            minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
            return f"{'-' if value.days < 0 else ''}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return float(value)
