"""The uploaded files as the user's corrections have them read. Each step is redone only when its input changes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar, cast

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from core.reasons import InputError, Reason
from dashboard import session
from db.importing.batch import Batch, understand
from db.importing.files import Source, read_tables, usable_sheets
from db.importing.layout import Layout, lay_out
from db.importing.options import Options
from db.importing.storing import Outcome, store_batches
from db.importing.table import Table

T = TypeVar("T")


class Piece(NamedTuple):
    """A text file, or one sheet of a workbook."""

    key: str
    name: str
    options: Options
    wanted: bool = True
    table: Table | None = None
    layout: Layout | None = None
    batch: Batch | None = None
    error: Reason | None = None


def pieces_of(files: Sequence[UploadedFile]) -> list[Piece]:
    present = tuple(file.file_id for file in files)
    for key in [key for key in _memory() if not key.startswith(present)]:
        del _memory()[key]
    return [piece for file in files for piece in _pieces(file)]


def trial(pieces: Sequence[Piece]) -> Outcome:
    """What importing them would do."""
    store, batches = session.own_store(), [piece.batch for piece in pieces if piece.batch]
    if not batches:
        return Outcome([], False, None)
    state = store.revision(), [(piece.key, piece.options) for piece in pieces]
    return _kept(f"{pieces[0].key}/trial", state, partial(store_batches, store, batches, dry_run=True))


def correct(piece: Piece, **changes: Any) -> None:
    _memory()[f"{piece.key}/options"] = replace(piece.options, **changes)


def want(piece: Piece, wanted: bool) -> None:
    _memory()[f"{piece.key}/wanted"] = wanted


def _pieces(file: UploadedFile) -> list[Piece]:
    # Only a text file has an encoding and a separator, and it has one table.
    first = f"{file.file_id}-0"
    options = _options(first)
    read = partial(_sheets, Source(file.name, file.getvalue()), options)
    try:
        sheets = _kept(f"{file.file_id}/tables", (options.encoding, options.separator), read)
    except InputError as error:
        return [Piece(first, file.name, options, error=error.reason)]
    pieces = []
    for position, (table, usable) in enumerate(sheets):
        key = f"{file.file_id}-{position}"
        piece = Piece(key, table.name, _options(key), _memory().get(f"{key}/wanted", usable), table)
        pieces.append(_kept(f"{key}/piece", (piece.options, piece.wanted), partial(_understood, piece, table)))
    return pieces


def _sheets(source: Source, options: Options) -> list[tuple[Table, bool]]:
    tables = read_tables(source, options)
    usable = usable_sheets(tables, Options())
    return [(table, any(table is other for other in usable)) for table in tables]


def _understood(piece: Piece, table: Table) -> Piece:
    if not piece.wanted:
        return piece
    piece = piece._replace(layout=lay_out(table, piece.options))
    try:
        return piece._replace(batch=understand(table, piece.options))
    except InputError as error:
        return piece._replace(error=error.reason)


def _options(key: str) -> Options:
    return cast(Options, _memory().get(f"{key}/options", Options()))


def _kept(key: str, state: Any, compute: Callable[[], T]) -> T:
    if key not in _memory() or _memory()[key][0] != state:
        _memory()[key] = state, compute()
    return cast(T, _memory()[key][1])


def _memory() -> dict[str, Any]:
    return cast(dict[str, Any], st.session_state.setdefault("import-memory", {}))
