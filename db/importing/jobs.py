"""Finds the rows that repeat one job, and makes one event of them."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from datetime import timedelta
from typing import Any

from core.plant.records import Event, name_key
from core.reasons import Reason
from db.importing.cells import Cells
from db.importing.fields import COST_SHARES
from db.importing.headers import header_words, names_parts, rank

LONGEST_REPAIR = timedelta(days=7)
"""Beyond this, a reference that comes again is a standing order, and each use of it a job."""
_TELLING = ("start", "start_time", "end", "component", "mode", "note", "reference", "tag")
_LINE_WORDS = frozenset({"line", "ligne", "part", "piece", "item", "article"})


def same_occasion(first: Event, other: Event) -> bool:
    """Are two rows with one reference near enough in time to be one job?"""
    if not (first.start and other.start):
        return first.age == other.age
    repair = first.type == other.type == "failure"
    return first.start.date() == other.start.date() or (repair and abs(other.start - first.start) < LONGEST_REPAIR)


def merge_jobs(events: dict[int, Event], cells: Cells) -> list[Event]:
    """`events` are by row. Each job takes the place of its first row."""
    repeated = [_without_copies(rows, cells) for rows in _groups(events, cells)]
    costs = {rows[0]: [cost for row in rows if (cost := events[row].cost)] for rows, _ in repeated}
    costs = {row: own for row, own in costs.items() if len(own) > 1}
    by_line = _costs_are_by_line(list(costs.values()), cells)
    if costs and not by_line:
        cells.warnings.append(Reason("import_cost_once", count=len(costs), line=cells.table.lines[min(costs)]))
    jobs = dict(events)
    for rows, copies in repeated:
        merged = _by_component({row: events[row] for row in rows}, by_line)
        for row in {*rows, *copies} - merged.keys():
            del jobs[row]
        jobs |= merged
    return list(jobs.values())


def _groups(events: dict[int, Event], cells: Cells) -> Iterator[list[int]]:
    """The rows of each job that has several."""
    table, columns = cells.table, cells.layout.columns
    unused = [header for header in table.headers if header not in columns.values()]
    parts = [table.columns[header] for header in unused if names_parts(header)]
    unused = [header for header in unused if not (parts and table.numbers_rows(header))]
    # Rows that agree on a job's figures or its text are one job, whatever part or worker each lists. A second
    # date or description still tells them apart; and where the fields say next to nothing, any column does.
    sparse = columns.keys().isdisjoint({"downtime_hours", "end", "note", "cost", *COST_SHARES})
    telling = [
        table.columns[header]
        for header in unused
        if not names_parts(header) and (sparse or any(rank(header, "events", field) is not None for field in _TELLING))
    ]
    if "start_time" in columns:
        telling.append(table.columns[columns["start_time"]])

    def identity(row: int) -> Hashable:
        event = events[row]
        if event.reference:
            return name_key(event.reference), event.type
        cost = None if any(column[row] != "" for column in parts) else event.cost
        texts = name_key(event.component or ""), name_key(event.note or ""), name_key(event.mode or "")
        figures = event.start, event.age, event.end, event.downtime_hours, event.meter, cost
        return event.type, texts, figures, tuple(column[row] for column in telling)

    by_machine: dict[str, list[int]] = defaultdict(list)
    for row, event in events.items():
        by_machine[event.tag].append(row)
    for own in by_machine.values():
        alike: dict[Hashable, list[int]] = defaultdict(list)
        for row in own:
            alike[identity(row)].append(row)
        for rows in alike.values():
            if len(rows) > 1:
                yield from (sorted(group) for group in _occasions(rows, events) if len(group) > 1)


def _occasions(rows: list[int], events: dict[int, Event]) -> list[list[int]]:
    groups: list[list[int]] = []
    for row in sorted(rows, key=lambda row: _when(events[row])):
        if groups and same_occasion(events[groups[-1][0]], events[row]):
            groups[-1].append(row)
        else:
            groups.append([row])
    return groups


def _when(event: Event) -> tuple[str, float]:
    return str(event.start or ""), event.age or 0.0


def _without_copies(rows: list[int], cells: Cells) -> tuple[list[int], list[int]]:
    """The rows that differ somewhere, and their exact copies."""
    first: dict[tuple[str, ...], int] = {}
    copies = [row for row in rows if first.setdefault(tuple(cells.table.row(row)), row) != row]
    return list(first.values()), copies


def _costs_are_by_line(costs: list[list[float]], cells: Cells) -> bool:
    """Does each row hold its own share of the cost, or the job's total again? Most of the jobs decide for all."""
    varied = [len(set(own)) > 1 for own in costs]
    if any(varied):
        return 2 * sum(varied) >= len(varied)
    header = cells.layout.columns.get("cost", "")
    return not _LINE_WORDS.isdisjoint(header_words(header))


def _by_component(rows: dict[int, Event], by_line: bool) -> dict[int, Event]:
    """One event for each component that a job names, by its first row. The stop and the bill count once."""
    main = next((event.component for event in rows.values() if event.component), "")
    parts: dict[str, list[int]] = defaultdict(list)
    for row, event in rows.items():
        parts[name_key(event.component or main)].append(row)
    whole, paid = _as_one(list(rows.values())), set[float]()
    events: dict[int, Event] = {}
    for own in parts.values():
        costs = [cost for row in own if (cost := rows[row].cost) is not None]
        costs = costs if by_line else list(set(costs) - paid)
        paid.update(costs)
        events[own[0]] = _as_one([rows[row] for row in own])._replace(
            start=whole.start,
            end=None if events else whole.end,
            downtime_hours=None if events else whole.downtime_hours,
            cost=round(sum(costs), 6) if costs else None,
        )
    return events


def _as_one(rows: list[Event]) -> Event:
    rows = sorted(rows, key=_when)

    def given(field: str) -> list[Any]:
        return [value for row in rows if (value := getattr(row, field)) is not None]

    return rows[0]._replace(
        end=max(given("end"), default=None),
        downtime_hours=max(given("downtime_hours"), default=None),
        note=" / ".join({name_key(note): note for note in given("note")}.values()) or None,
        component=next(iter(given("component")), None),
        mode=next(iter(given("mode")), None),
        meter=next(iter(given("meter")), None),
    )
