"""Stores what is new in some batches, as one change that can be undone."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, cast

from core.plant.records import Event, Lifetime, Machine, Record, name_key
from core.plant.scope import Scope
from core.plant.units import DEFAULT_UNIT
from core.reasons import InputError, Reason
from db import journal, schema
from db.change import Change
from db.importing import stored
from db.importing.batch import Batch, Understood
from db.importing.equipment import Description, updated
from db.importing.fingerprints import anchor
from db.importing.matching import Matches, match, revised
from db.importing.table import Skipped
from db.store import Store

CHANGE_KIND = "import"


@dataclass
class FileReport:
    """`rows` is `stored + merged + already_present + len(skipped)`."""

    understood: Understood
    rows: int
    skipped: list[Skipped]
    warnings: list[Reason]
    stored: int = 0
    already_present: int = 0
    updated: int = 0
    """Of those already present, the jobs that the file completed."""
    new_machines: list[str] = field(default_factory=list)
    log: str | None = None

    @property
    def merged(self) -> int:
        return self.rows - self.stored - self.already_present - len(self.skipped)


@dataclass(frozen=True)
class Outcome:
    files: list[FileReport]
    changes_plant: bool
    change_id: int | None
    """None if nothing was saved: a dry run, a strict import with a bad row, or nothing new."""


class _Abandoned(Exception):
    """Rolls the transaction back."""


def store_batches(store: Store, batches: Sequence[Batch], dry_run: bool = False, strict: bool = False) -> Outcome:
    keep = not dry_run and not (strict and any(batch.skipped for batch in batches))
    names = ", ".join(dict.fromkeys(batch.understood.file for batch in batches))
    reports: list[FileReport] = []
    changed = False
    with suppress(_Abandoned), store.change(CHANGE_KIND, names) as change:
        for batch in batches:
            # A trial writes too, for each file must see the ones before it; but nothing comes after the last.
            reports.append(_store(change, batch, write=keep or batch is not batches[-1]))
            change.describe({"files": [_summary(report) for report in reports]})
        changed = any(report.stored for report in reports) or stored.count_edits(change.connection, change.id) > 0
        if not (keep and changed):
            raise _Abandoned
    return Outcome(reports, changed, change.id if keep and changed else None)


def _summary(report: FileReport) -> dict[str, Any]:
    counts = {name: getattr(report, name) for name in ("rows", "stored", "merged", "already_present", "updated", "log")}
    read = report.understood
    return {"file": read.name, "kind": read.kind, "columns": read.columns, "skipped": len(report.skipped), **counts}


def _store(change: Change, batch: Batch, write: bool) -> FileReport:
    report = FileReport(batch.understood, batch.rows, batch.skipped, list(batch.warnings))
    machines = stored.stored_machines(change.connection)
    aliases: dict[str, str] = {}
    if batch.records:
        tags = {record.tag for record in batch.records}
        matches = match(batch.records, stored.stored_records(change.connection, type(batch.records[0]), tags, machines))
        aliases = _aliases(batch.records, matches, machines)
        _check_units(change, batch, machines)
        wanted = _store_records(change, batch, matches, aliases, report, write)
    else:
        wanted = {scope.tag for scope in batch.descriptions if scope.tag}
    present = {key for key, entry in machines.items() if not entry.removed}
    report.new_machines = sorted(tag for tag in wanted if name_key(tag) not in present)

    for scope, description in batch.descriptions.items():
        scope = scope._replace(tag=aliases.get(scope.tag or "", scope.tag))
        if scope.tag and scope.tag not in wanted and name_key(scope.tag) not in present:
            continue  # a deleted machine stays so, unless the file has something new for it
        changed = _store_description(change, scope, description, machines, counted=not batch.records)
        if not batch.records and description.rows:
            report.stored += changed
            report.already_present += not changed
    return report


def _store_records(
    change: Change, batch: Batch, matches: Matches, aliases: dict[str, str], report: FileReport, write: bool
) -> set[str]:
    """Returns the tags that have new records."""
    known = matches.same | matches.earlier
    new = [index for index in range(len(batch.records)) if index not in known]
    report.stored, report.already_present = len(new), len(known)
    if isinstance(batch.records[0], Event) and not batch.exported:
        report.log = batch.log or _log_name(change, batch, matches)

    def placed(record: Record) -> Record:
        record = record._replace(tag=aliases[record.tag]) if record.tag in aliases else record
        return record._replace(log=record.log or report.log) if report.log and isinstance(record, Event) else record

    if write:
        marks = [f"{anchor(batch.records[index])} {matches.contents[index]}" for index in new]
        change.add((placed(batch.records[index]) for index in new), marks)
    for index, entry in matches.earlier.items():
        if not entry.removed:
            job, fingerprint = revised(entry, cast(Event, batch.records[index]), matches.contents[index])
            report.updated += job != entry.record
            change.correct(job)
            row = {"id": job.id, "fingerprint": entry.fingerprint or None}
            journal.edit_row(change.connection, change.id, schema.events, row, fingerprint=fingerprint)
    report.warnings += _remarks(matches, report)
    return {aliases.get(tag, tag) for tag in {batch.records[index].tag for index in new}}


def _remarks(matches: Matches, report: FileReport) -> list[Reason]:
    remarks = []
    if report.updated:
        remarks.append(Reason("import_jobs_updated", count=report.updated))
    if deleted := sum(entry.removed for group in (matches.same, matches.earlier) for entry in group.values()):
        remarks.append(Reason("import_stay_deleted", count=deleted))
    left = (entry.record for entry in matches.unmatched if not entry.removed)
    if report.stored and (
        running := sum(life.units for life in left if isinstance(life, Lifetime) and not life.failed)
    ):
        remarks.append(Reason("import_survivors_left", count=running))
    return remarks


def _aliases(records: Sequence[Record], matches: Matches, machines: dict[str, stored.StoredMachine]) -> dict[str, str]:
    """The present tag of each machine that was renamed since the file was last imported."""
    pairs = {(records[index].tag, entry.record.tag) for index, entry in matches.same.items()}
    return {old: new for old, new in sorted(pairs) if name_key(old) not in machines}


def _log_name(change: Change, batch: Batch, matches: Matches) -> str:
    """That of the log which the file continues, if there is one: silence between its exports is then running time."""
    shared = Counter(cast(Event, entry.record).log for entry in (matches.same | matches.earlier).values())
    if names := [name for name, _ in shared.most_common() if name]:
        return names[0]
    logs = stored.machines_by_log(change.connection)
    own = {name_key(tag) for tag in {record.tag for record in batch.records}}
    # A month's export names few of a plant's machines, but it has the columns of the exports before it.
    past = journal.read_entries(change.connection, [CHANGE_KIND], 100)
    files = [file for entry in past if entry.details and not entry.undone for file in entry.details.get("files", ())]
    alike = {file.get("log") for file in files if file.get("columns") == batch.understood.columns}
    for name in sorted(logs, key=lambda name: (-len(own & logs[name]), name)):
        common = len(own & logs[name])
        if 2 * common >= len(own) and (2 * common >= len(logs[name]) or name in alike):
            return name
    name = stem = PurePath(batch.understood.file).stem or batch.understood.file
    for copy in range(2, len(logs) + 2):
        name = f"{stem} ({copy})" if name in logs else name
    return name


def _check_units(change: Change, batch: Batch, machines: dict[str, stored.StoredMachine]) -> None:
    """Ages in a new unit would silently change the meaning of those already stored."""
    for scope, description in batch.descriptions.items():
        known, unit = machines.get(name_key(scope.tag or "")), description.machine.get("unit")
        if known and unit and unit != (before := known.machine.unit or DEFAULT_UNIT):
            if stored.has_ages(change.connection, known.id):
                raise InputError(
                    "import_unit_changes", file=batch.understood.name, tag=scope.tag, unit=unit, other=before
                )


def _store_description(
    change: Change, scope: Scope, description: Description, machines: dict[str, stored.StoredMachine], counted: bool
) -> bool:
    """Says whether anything changed; of costs and assumptions, only if that is `counted`."""
    changed = False
    if scope.tag and not scope.component:
        known = machines.get(name_key(scope.tag))
        machine = updated(known.machine if known else Machine(scope.tag), description.machine)
        if changed := known is None or known.removed or machine != known.machine:
            try:
                change.save_machine(machine)
            except InputError as error:
                raise InputError("bad_field", field=scope.tag, problem=error.reason) from None
    if description.costs or description.topics:
        before = stored.count_edits(change.connection, change.id) if counted and not changed else None
        if description.costs:
            change.set_costs(scope, **description.costs)
        for topic, body in description.topics.items():
            change.set_topic(scope, topic, body)
        changed |= before is not None and stored.count_edits(change.connection, change.id) > before
    return changed
