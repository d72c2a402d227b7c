"""What the database already holds, read within the import's own transaction."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import islice
from typing import Any, NamedTuple

from sqlalchemy import Connection, Select, func, select

from core.plant.records import Machine, Record, name_key
from db import schema
from db.importing.fingerprints import MACHINE_LENGTH, machine_mark
from db.reading import MOST_IDS_IN_A_QUERY, machine_of


class StoredMachine(NamedTuple):
    id: int
    machine: Machine
    removed: bool


class StoredRecord(NamedTuple):
    record: Record
    fingerprint: str
    """Empty if it was typed in."""
    removed: bool


def stored_machines(connection: Connection) -> dict[str, StoredMachine]:
    """By `name_key`, deleted ones included."""
    families = {row.id: row.name for row in connection.execute(select(schema.families))}
    rows = connection.execute(select(schema.machines))
    return {row.key: StoredMachine(row.id, machine_of(row, families), row.removed) for row in rows}


def stored_records(
    connection: Connection, kind: type[Record], tags: Collection[str], machines: dict[str, StoredMachine]
) -> Iterator[StoredRecord]:
    """The records of these machines, and of any that hold records imported under these tags and since renamed."""
    table = schema.RECORD_TABLES[kind]
    marks = set(map(machine_mark, tags))
    holders = select(func.substr(table.c.fingerprint, 1, MACHINE_LENGTH), table.c.machine_id).distinct()
    wanted = {key for mark, key in connection.execute(holders) if mark in marks}
    wanted |= {machines[key].id for tag in tags if (key := name_key(tag)) in machines}

    by_id = {entry.id: entry for entry in machines.values()}
    parts = {row.id: row.name for row in connection.execute(select(schema.components))}
    renamed = {"tag": "machine_id", "component": "component_id"}
    columns = [table.c[renamed.get(name, name)] for name in (*kind._fields, "fingerprint", "removed")]
    part = kind._fields.index("component")
    remaining = iter(sorted(wanted))
    while ids := list(islice(remaining, MOST_IDS_IN_A_QUERY)):
        query: Select[Any] = select(*columns).where(table.c.machine_id.in_(ids)).order_by(table.c.id)
        for *values, fingerprint, removed in connection.execute(query):
            owner = by_id[values[0]]
            values[0], values[part] = owner.machine.tag, parts.get(values[part])
            yield StoredRecord(kind._make(values), fingerprint or "", removed or owner.removed)


def machines_by_log(connection: Connection) -> dict[str, set[str]]:
    events, machines = schema.events, schema.machines
    query = select(events.c.log, machines.c.key).join(machines).where(events.c.log.is_not(None)).distinct()
    logs: dict[str, set[str]] = defaultdict(set)
    for log, key in connection.execute(query):
        logs[log].add(key)
    return logs


def count_edits(connection: Connection, change_id: int) -> int:
    return connection.scalar(select(func.count()).where(schema.edits.c.change_id == change_id)) or 0


def has_ages(connection: Connection, machine_id: int) -> bool:
    """Whether any of a machine's records is counted in its unit."""
    ages = (schema.events.c.age, schema.readings.c.age, schema.lifetimes.c.time)
    queries = (select(age).where(age.table.c.machine_id == machine_id, age.is_not(None)).limit(1) for age in ages)
    return any(connection.scalar(query) is not None for query in queries)
