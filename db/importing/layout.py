"""Which kind of file a table is, and which of its columns holds each field."""

import re
from dataclasses import dataclass

from core.reasons import InputError, Reason
from db.importing import dates, words
from db.importing.fields import COST_SHARES, COSTS, EXPORT_MARK, FIELDS, MACHINE, REQUIRED, Form
from db.importing.headers import header_words, hints_at, is_known, names_parts, rank
from db.importing.options import KINDS, Kind, Options
from db.importing.table import Table

_EXPORT_ONLY = ("log", "scope", "cost_parts")
"""In another program's file, these headers mean something else."""
_LOOSE_CLOCK = re.compile(r"0([.,]\d+)?|[012]\d[0-5]\d[0-5]\d|\d\d? ?[hH]")
"""0.25, 083000 or 8h: a time of day beside a date, but an age anywhere else."""


@dataclass(frozen=True)
class Layout:
    kind: Kind
    columns: dict[str, str]
    """The header of each field."""
    missing: tuple[str, ...]
    """Required fields that no column holds."""
    warnings: tuple[Reason, ...] = ()


def lay_out(table: Table, options: Options) -> Layout:
    if options.kind:
        return _as_kind(table, options.kind, options)
    layouts = {kind: _as_kind(table, kind, options) for kind in KINDS}
    return layouts[_kind(table, layouts)]


def require_complete(table: Table, layout: Layout) -> None:
    if layout.missing:
        code = "import_no_tag" if layout.missing == ("tag",) else "import_columns_missing"
        headers = [header[:40] for header in table.headers[:30]]
        raise InputError(code, file=table.name, fields=layout.missing, field=layout.missing[0], headers=headers)


def _kind(table: Table, layouts: dict[Kind, Layout]) -> Kind:
    events, lifetimes, readings, equipment = (layouts[kind].columns for kind in KINDS)

    def named(kind: Kind, *fields: str) -> bool:
        columns = layouts[kind].columns
        return any(field in columns and rank(columns[field], kind, field) in (0, None) for field in fields)

    typed = "type" in events and any(map(words.event_type, table.sample(events["type"])))
    outcome = lifetimes.get("failed") or lifetimes.get("censored")
    by_type = typed and "age" in events and outcome == events["type"]
    if "time" in lifetimes and outcome and (named("lifetimes", "failed") or not ("start" in events or by_type)):
        return "lifetimes"
    jobs = "downtime_hours" in events or "cost" in events
    failures = typed and "failure" in map(words.event_type, table.sample(events["type"]))
    # A log of failures may well note a temperature, so a guessed value needs the rest to bear it out.
    guessed = "value" in readings and any(
        warning.values.get("field") == "value" for warning in layouts["readings"].warnings
    )
    doubtful = guessed and bool(layouts["readings"].missing or {"mode", "reference", "end"} & events.keys())
    if "value" in readings and not (jobs or failures or doubtful):
        return "readings"
    if "start" in events or "age" in events:
        # A list of machines may well have a date of purchase, or an age.
        described = set(equipment.values()) - set(events.values()) or {"in_service", "family"} & equipment.keys()
        listed = "tag" in equipment and _all_differ(table, equipment["tag"])
        dated = "start" in events and rank(events["start"], "events", "start") is not None
        return "equipment" if described and listed and not (jobs or typed or dated or "age" in events) else "events"
    if named("lifetimes", "time", "failed"):
        return "lifetimes"
    return "events" if typed or "downtime_hours" in events or _hides_jobs(table, equipment, jobs) else "equipment"


def _hides_jobs(table: Table, equipment: dict[str, str], priced: bool) -> bool:
    """Jobs whose date column was not recognised must not pass for a list of machines."""
    unused = [
        sample for header in table.headers if header not in equipment.values() and (sample := table.sample(header))
    ]
    dated = any(_mostly(sample, "date") and not sample[0].isdecimal() for sample in unused)
    repeats = "tag" in equipment and not _all_differ(table, equipment["tag"])
    if equipment.keys() <= {"tag", "name", "component"}:
        return bool(unused) and (priced or dated or repeats)
    return dated and repeats


def _all_differ(table: Table, header: str) -> bool:
    tags = table.sample(header)
    return len(set(tags)) == len(tags)


def _as_kind(table: Table, kind: Kind, options: Options) -> Layout:
    chosen = {field: header for field, header in options.columns.items() if field in FIELDS[kind]}
    columns = {field: found for field, header in chosen.items() if header and (found := table.find(header))}
    closed = {field for field, header in chosen.items() if not header}
    closed |= set() if EXPORT_MARK in table.headers else set(_EXPORT_ONLY)
    closed |= {"tag"} if options.tag else set()

    def claim(field: str, candidates: list[str]) -> None:
        free = [header for header in candidates if header not in columns.values()]
        if free and field not in columns and field not in closed:
            columns[field] = next((header for header in free if table.sample(header, 1)), free[0])

    ranked = {field: _ranked(table, kind, field) for field in FIELDS[kind]}
    for field, headers in ranked.items():
        own = [header for header in headers if rank(header, kind, field) == 0]
        claim(field, [header for header in own if _may_hold(table, header, kind, field)])
    for field, headers in ranked.items():
        if not (field == "age" and "start" in columns):  # beside a date, running hours are a meter
            claim(field, [header for header in headers if _fits(table, header, kind, field, columns.get("tag"))])
    if "tag" not in columns and "tag" not in closed and (stand_in := _stand_in(table, columns)):
        columns["tag"] = columns.pop(stand_in)
    _settle_costs(columns, chosen)

    sure = set(columns)
    for field in FIELDS[kind]:
        if not (field == "start" and "age" in columns) and not (field == "cost" and sure & set(COST_SHARES)):
            claim(field, _hinted(table, kind, field))
    if kind == "events" and "type" not in chosen and (header := _types_elsewhere(table, columns, chosen)):
        columns = {field: held for field, held in columns.items() if held != header} | {"type": header}
        sure.discard("type")
    guesses = [Reason("import_column_guessed", header=columns[f], field=f) for f in columns if f not in sure]
    if kind == "events" and "start" in columns and not _has_times(table, columns["start"]):
        claim("start_time", [header for header in ranked["start"] if _has_times(table, header)])

    given = columns.keys() | ({"tag"} if options.tag else set())
    missing = tuple(group[0] for group in REQUIRED[kind] if given.isdisjoint(group))
    ordered = {field: columns[field] for field in FIELDS[kind] if field in columns}
    return Layout(kind, ordered, missing, (*guesses, *_twins(table, ordered)))


def _ranked(table: Table, kind: Kind, field: str) -> list[str]:
    ranks = {header: found for header in table.headers if (found := rank(header, kind, field)) is not None}
    return sorted(ranks, key=ranks.__getitem__)


def _hinted(table: Table, kind: Kind, field: str) -> list[str]:
    """Unknown headers that hold a telling word. "Downtime cost" is a cost, not a downtime."""
    headers = [header for header in table.headers if hints_at(header, kind, field) and not is_known(header)]
    headers = [header for header in headers if field == "cost" or not hints_at(header, "events", "cost")]
    headers = [header for header in headers if field != "value" or not hints_at(header, "readings", "limit")]
    filled = [header for header in headers if table.sample(header, 1) and not names_parts(header)]
    return [header for header in filled if _fits(table, header, kind, field, None)]


def _stand_in(table: Table, columns: dict[str, str]) -> str | None:
    """Where no column is a tag, a name or a "unit" that is no unit of time tells the machines apart."""
    if "unit" in columns and not any(map(words.unit_of, table.sample(columns["unit"]))):
        return "unit"
    return "name" if "name" in columns else None


def _types_elsewhere(table: Table, columns: dict[str, str], chosen: dict[str, str]) -> str | None:
    """A column of work types under any header: to miss it would make a failure of every service."""
    if "type" in columns and any(map(words.event_type, table.sample(columns["type"]))):
        return None
    taken = [header for field, header in columns.items() if field in chosen or field not in ("mode", "note")]
    for header in (header for header in table.headers if header not in taken):
        sample = table.sample(header)
        named = [text for text in sample if words.is_event_type(text)]
        if 3 * len(named) > 2 * len(sample) and _tells_failures_apart(named):
            return header
    return None


def _tells_failures_apart(texts: list[str]) -> bool:
    """From planned work. Repair or replacement is no such choice: either may follow a failure."""
    types = set(map(words.event_type, texts))
    causes = {words.event_type(text) for text in texts if not words.is_repair(text)}
    return {"failure", "preventive"} <= types or ("failure" in causes and bool(types & {"replacement", "inspection"}))


def _settle_costs(columns: dict[str, str], chosen: dict[str, str]) -> None:
    """A total leaves its shares out, and a share on its own is the cost."""
    shares = [field for field in COST_SHARES if field in columns and field not in chosen]
    if "cost" in columns or chosen.get("cost") == "":
        for field in shares:
            del columns[field]
    elif len(shares) == 1 and chosen.keys().isdisjoint(COST_SHARES):
        columns["cost"] = columns.pop(shares[0])


def _twins(table: Table, columns: dict[str, str]) -> list[Reason]:
    return [
        Reason("import_header_twice", header=header, field=field, other=other)
        for field, header in columns.items()
        for position, other in enumerate(table.headers, 1)
        if other == f"{header} ({position})" and other not in columns.values()
    ]


def _may_hold(table: Table, header: str, kind: Kind, field: str) -> bool:
    """A field's own name is believed, and its bad cells are reported, unless the column plainly is something else."""
    sample = table.sample(header)
    if field in ("start", "end", "time"):
        return not sample or not _mostly(sample, "clock", loosely=False)
    if field in ("start_time", "end_time"):
        return _mostly(sample, "clock")
    return field != "repair" or kind == "equipment" or not sample or any(map(words.repair_kind, sample))


def _fits(table: Table, header: str, kind: Kind, field: str, tag: str | None) -> bool:
    """Any other header is believed only if the cells bear it out."""
    if not _may_hold(table, header, kind, field) or not _mostly(table.sample(header), FIELDS[kind][field].form):
        return False
    if field == "reference":
        return not (header_words(header) in (["id"], ["no"]) and table.numbers_rows(header))
    if kind == "equipment" or tag is None or (field not in MACHINE and field not in COSTS) or field == "limit":
        return True
    # What describes a machine is the same on all its rows.
    pairs = {pair for pair in zip(table.columns[tag][:2000], table.columns[header], strict=False) if pair[1] != ""}
    return len(pairs) <= 1.2 * len({machine for machine, _ in pairs})


def _mostly(sample: list[str], form: Form, loosely: bool = True) -> bool:
    filled = [text for text in sample if text.lower() not in words.BLANKS]
    return 2 * sum(_looks_like(text, form, loosely) for text in filled) >= len(filled)


def _looks_like(text: str, form: Form, loosely: bool) -> bool:
    match form:
        case "text":
            return True
        case "date":
            return _is_date(text) or dates.is_placeholder(text) or bool(re.fullmatch(r"(19|20)\d\d", text))
        case "clock":
            return dates.is_clock(text) or (loosely and bool(_LOOSE_CLOCK.fullmatch(text)))
        case "outcome":
            return words.has_failed(text) is not None
        case "flag":
            return words.yes_or_no(text) is not None
    return bool(re.match(r"\D{0,5}\d", text)) and (not _is_date(text) or bool(re.fullmatch(r"\d+[.,]?\d*", text)))


def _is_date(text: str) -> bool:
    for order in ("dmy", "mdy"):
        try:
            dates.moment(text, order)
        except ValueError:
            continue
        return True
    return False


def _has_times(table: Table, header: str) -> bool:
    timed = r"\d[:h]\d\d|^\d{5}[.,]\d"
    return any(re.search(timed, re.sub(r"\b0?0:00(:00)?", "", text)) for text in table.sample(header))
