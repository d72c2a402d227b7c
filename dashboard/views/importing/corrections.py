"""What was understood of a file, as inputs that correct it."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.views.importing import uploads
from dashboard.views.importing.uploads import Piece
from dashboard.widgets import plain
from db.importing.batch import Understood
from db.importing.fields import EXPORT_MARK, FIELDS
from db.importing.layout import Layout
from db.importing.storing import FileReport
from db.importing.table import Table
from report import formats
from report import importing as words
from report.i18n import _, ngettext
from report.labels import EVENT_TYPES

ACROSS = 4
MOST_TYPES = 60


def inclusion(piece: Piece) -> None:
    st.checkbox(_("Import this one"), **_bound(piece, "wanted", piece.wanted, partial(uploads.want, piece)))


def show(piece: Piece, report: FileReport | None) -> None:
    if piece.table is None and piece.options.encoding is None:
        return  # it is no table at all
    with st.expander(_("What was understood"), expanded=True, icon=":material/tune:"):
        _conventions(piece)
        if piece.batch and piece.batch.understood.types:
            _work_types(piece, piece.batch.understood)
        if piece.table and piece.layout:
            _columns(piece, piece.table, piece.layout)
            _names(piece, piece.layout, report)


def _conventions(piece: Piece) -> None:
    table, read, places = piece.table, piece.batch and piece.batch.understood, _grid()
    # These change which columns there are, or what they may hold, so the mapping starts again.
    structure = {
        "kind": (_("Kind of file"), words.KINDS, piece.layout and piece.layout.kind),
        "encoding": (_("Encoding"), words.ENCODINGS, table.encoding if table else piece.options.encoding),
        "separator": (_("Separator"), words.SEPARATORS, table and table.separator),
    }
    values = {
        "decimal": (_("Decimal mark"), words.DECIMAL_MARKS, read and read.decimal),
        "date_order": (_("Date order"), words.DATE_ORDERS, read and read.date_order),
        "downtime_unit": (_("Unit of downtime"), words.DOWNTIME_UNITS, read and read.downtime_unit),
    }
    for name, (label, choices, current) in (structure | values).items():
        if isinstance(current, str):
            names = {key: _(text) for key, text in choices.items()}
            _choose(next(places), label, names, piece, name, current, partial(_set, piece, name, name in structure))


def _set(piece: Piece, name: str, remap: bool, value: str | None) -> None:
    uploads.correct(piece, **{name: value}, **({"columns": {}} if remap else {}))


def _work_types(piece: Piece, read: Understood) -> None:
    meaning = _(
        "Only failures count as failures. A replacement makes the component as new, or the whole machine if the row "
        "names no component. Other work counts for cost and downtime only."
    )
    st.markdown(_("**Work types**"), help=meaning)
    names: dict[str, str] = {name: _(label) for name, label in EVENT_TYPES.items()}
    places = _grid()

    def retype(value: str, kind: Any) -> None:
        uploads.correct(piece, types={**piece.options.types, value: kind})

    for entry in read.types[:MOST_TYPES]:
        place = next(places)
        label = plain(entry.value or _("(blank)"))
        _choose(place, label, names, piece, f"type-{entry.value}", entry.type, partial(retype, entry.value))
        rows = ngettext("{count} row", "{count} rows", entry.rows).format(count=formats.number(entry.rows))
        unknown = _("not recognised")
        place.caption(rows if entry.known else f"{rows} · :orange[{unknown}]")


def _columns(piece: Piece, table: Table, layout: Layout) -> None:
    st.markdown(_("**Columns**"))
    field_of = {header: field for field, header in layout.columns.items()}
    names = {"": _("Left out")} | {
        field: words.field_name(field) for field in words.FIELDS if field in FIELDS[layout.kind]
    }

    def assign(header: str, field: str) -> None:
        # Every field is pinned, so that one choice never sets off another.
        columns = {name: layout.columns.get(name, "") for name in FIELDS[layout.kind]}
        columns = {name: "" if held == header else held for name, held in columns.items()}
        uploads.correct(piece, kind=layout.kind, columns=columns | ({field: header} if field else {}))

    places = _grid()
    for header in (header for header in table.headers if header != EXPORT_MARK):
        place = next(places)
        current = field_of.get(header, "")
        _choose(place, plain(header), names, piece, f"column-{header}", current, partial(assign, header))
        examples = " · ".join(list(dict.fromkeys(table.sample(header)))[:3])
        place.caption(plain(examples[:100]) or formats.DASH, wrap=False)


def _names(piece: Piece, layout: Layout, report: FileReport | None) -> None:
    places = _grid()
    if "tag" not in layout.columns:
        bound = _bound(piece, "tag", piece.options.tag or "", lambda tag: uploads.correct(piece, tag=tag or None))
        next(places).text_input(_("Machine"), help=_("The machine, for a file that names none."), **bound)
    if report and report.log:
        meaning = _("Exports of one log share its name. Its machines count as watched from its first date to its last.")
        bound = _bound(piece, "log", report.log, lambda log: uploads.correct(piece, log=log.strip() or None))
        next(places).text_input(_("Log"), help=meaning, **bound)


def _grid() -> Iterator[DeltaGenerator]:
    while True:
        yield from (column.container(gap="xxsmall") for column in st.columns(ACROSS))


def _choose(
    place: DeltaGenerator,
    label: str,
    names: Mapping[str, str],
    piece: Piece,
    name: str,
    current: str,
    apply: Callable[[Any], None],
) -> None:
    choices = dict(names) if current in names else {**names, current: current}
    place.selectbox(label, list(choices), format_func=choices.__getitem__, **_bound(piece, name, current, apply))


def _bound(piece: Piece, name: str, current: Any, apply: Callable[[Any], None]) -> dict[str, Any]:
    """The `key` and `on_change` of an input that always shows what is in force."""
    key = f"import-{name}-{piece.key}"
    st.session_state[key] = current
    return {"key": key, "on_change": lambda: apply(st.session_state[key])}
