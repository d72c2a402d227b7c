"""Reads CSV and its kin."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice, pairwise

from core.reasons import InputError, Reason
from db.importing.decoding import decode
from db.importing.options import SEPARATORS, Options
from db.importing.table import HEADER_WITHIN, Row, Skipped, Table, by_column, find_header, name_columns

_RULE = re.compile(r"[\s|+:=_-]*")
"""A line drawn across a list printed by SAP."""


def read_delimited(name: str, data: bytes, options: Options) -> Table:
    text, encoding, warnings = decode(name, data, options.encoding)
    if re.match(r"\s*(<[?!a-zA-Z]|%PDF|\{\s*\"|\[\s*\{|MIME-Version)", text):
        raise InputError("import_not_a_table", file=name)
    lines = io.StringIO(text, newline="").readlines()
    del text
    separators = [options.separator] if options.separator else SEPARATORS
    if lines and (declared := re.fullmatch(r'"?sep=(.)"?\W*', lines[0], re.I)):
        separators, lines[0] = [options.separator or declared[1]], ""
    starts = [start for separator in separators if (start := _start(lines, separator, options))]
    if not starts:
        raise InputError("import_empty", file=name)
    _, separator, header_line, cells = max(starts, key=lambda start: start[0])

    full_width = len(cells)
    while not cells[-1].strip():
        cells.pop()
    headers = name_columns(cells)
    skipped: list[Skipped] = []
    trimmed = _omits_last_cells(lines, separator, header_line, len(headers))
    rows = _even_rows(lines, separator, header_line, (len(headers), full_width), trimmed, skipped)
    numbers, columns = by_column(headers, rows)
    warnings += (Reason("import_short_rows"),) if trimmed else ()
    warnings += _swallowed(lines, numbers, skipped, separator, len(headers))
    return Table(name, headers, numbers, columns, skipped, warnings, None, encoding, separator)


def _swallowed(
    lines: list[str], starts: list[int], skipped: list[Skipped], separator: str, width: int
) -> tuple[Reason, ...]:
    """Two stray quotes make valid CSV of which one cell holds all the rows between them."""
    reported = {entry.line for entry in skipped}
    for start, following in pairwise([*starts, len(lines) + 1]):
        if following > start + 1 and width > 2 and lines[start - 1].count('"') % 2:
            spanned = (lines[line - 1] for line in range(start, following) if line not in reported)
            if sum(text.count(separator) >= width - 1 and any(map(str.isdecimal, text)) for text in spanned) > 1:
                return (Reason("import_rows_in_a_cell", line=start),)
    return ()


def _start(lines: list[str], separator: str, options: Options) -> tuple[tuple[int, int], str, int, list[str]] | None:
    """How well a separator fits the top of the file, and the header's line and cells if it does."""
    top = [(line, cells) for line, cells in islice(_rows(lines, separator, 0), HEADER_WITHIN) if cells]
    if not top:
        return None
    index, known = find_header([[cell.strip() for cell in cells] for _, cells in top], options)
    line, header = top[index]
    even = Counter(len(cells) for _, cells in top[index:])[len(header)] if len(header) > 1 else 0
    return (known if len(header) > 1 else 0, even), separator, line, header


def _rows(lines: list[str], separator: str, start: int) -> Iterator[tuple[int, list[str] | None]]:
    """Each row that is not blank, with its first line. None stands for one whose quotes do not close."""
    while start < len(lines):
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader, offset = csv.reader(rest, delimiter=separator, strict=True, skipinitialspace=True), start
        try:
            for cells in reader:
                if "".join(cells).strip() and not (lines[start][:2] in ("--", "|-") and _RULE.fullmatch(lines[start])):
                    yield start + 1, cells
                start = offset + reader.line_num
        except csv.Error:
            # A stray quote must cost one line, not all those that it would swallow.
            yield start + 1, _alone(lines[start], separator)
            start += 1


def _alone(line: str, separator: str) -> list[str] | None:
    if line.count('"') % 2 or len(line) > csv.field_size_limit():
        return None
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _body(lines: list[str], separator: str, header_line: int) -> Iterator[tuple[int, list[str] | None]]:
    return islice(_rows(lines, separator, header_line - 1), 1, None)


def _omits_last_cells(lines: list[str], separator: str, header_line: int, width: int) -> bool:
    """Some programs stop a row at its last value. Then many rows are short, and none ends in an empty cell."""
    rows = [cells for _, cells in islice(_body(lines, separator, header_line), 2000) if cells]
    short = sum(1 < len(cells) < width for cells in rows)
    return short >= max(3, len(rows) / 4) and all(cells[-1] for cells in rows)


def _even_rows(
    lines: list[str], separator: str, header_line: int, widths: tuple[int, int], trimmed: bool, skipped: list[Skipped]
) -> Iterator[Row]:
    """`widths` are the header's, without and with the unnamed columns at its end."""
    width, full_width = widths
    # An empty cell too many is harmless where rows end in a separator; elsewhere the row's cells have slipped.
    top = islice(_body(lines, separator, header_line), 200)
    usual = Counter(len(cells) for _, cells in top if cells).most_common(1)
    for line, cells in _body(lines, separator, header_line):
        if cells is None:
            skipped.append(Skipped(line, Reason("import_open_quote"), lines[line - 1].strip()))
        elif len(cells) == width:
            yield line, cells
        elif len(cells) < width and trimmed:
            yield line, cells + [""] * (width - len(cells))
        elif len(cells) == full_width or (width < len(cells) <= usual[0][0] and not "".join(cells[width:]).strip()):
            yield line, cells[:width]
        else:
            ragged = Reason("import_ragged_row", found=len(cells), expected=width)
            skipped.append(Skipped(line, ragged, lines[line - 1].strip()))
