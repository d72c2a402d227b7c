"""`wearplan import`, `export` and `backup`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from cli.common import AsJson, Database, opened, print_json, warn
from core.reasons import InputError, Reason
from report.i18n import _

if TYPE_CHECKING:
    from db.importing.storing import FileReport

T = TypeVar("T", bound=str)
MOST_ROWS_LISTED = 20


def _option(metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel=_("If the file is misread"))


def import_files(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help=_("CSV files or workbooks."))],
    database: Database = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help=_("Report, and store nothing."))] = False,
    strict: Annotated[bool, typer.Option("--strict", help=_("Store nothing if a row would be skipped."))] = False,
    as_json: AsJson = False,
    column: Annotated[
        list[str] | None, _option("FIELD=HEADER", _("The column of a field. An empty header leaves the field out."))
    ] = None,
    types: Annotated[
        list[str] | None,
        _option("VALUE=TYPE", _("What one of the file’s work types is, as in PM06=failure."), "--type"),
    ] = None,
    kind: Annotated[str | None, _option("events|lifetimes|readings|equipment", _("Kind of file"), "--kind")] = None,
    date_order: Annotated[str | None, _option("dmy|mdy|ymd", _("Date order"))] = None,
    decimal: Annotated[str | None, _option(".|,", _("Decimal mark"))] = None,
    downtime_unit: Annotated[str | None, _option("hour|minute|second|day", _("Unit of downtime"))] = None,
    encoding: Annotated[str | None, _option("NAME", _("Encoding"))] = None,
    separator: Annotated[str | None, _option("SIGN|tab", _("Separator"))] = None,
    sheet: Annotated[str | None, _option("NAME", _("The one sheet of a workbook to read."))] = None,
    tag: Annotated[str | None, _option("NAME", _("The machine, for a file that names none."))] = None,
    log: Annotated[str | None, _option("NAME", _("The log that these jobs belong to."))] = None,
) -> None:
    from core.plant.records import EVENT_TYPES
    from db import importing
    from db.importing.options import DATE_ORDERS, DECIMAL_MARKS, DOWNTIME_UNITS, KINDS

    work_types = [pair.rpartition("=") for pair in _pairs("--type", "VALUE=TYPE", types)]
    fields = [pair.partition("=") for pair in _pairs("--column", "FIELD=HEADER", column)]
    options = importing.Options(
        kind=_choice("--kind", kind, KINDS) if kind else None,
        encoding=encoding,
        separator=_separator(separator) if separator else None,
        sheet=sheet,
        decimal=decimal and _choice("--decimal", {"point": ".", "comma": ","}.get(decimal, decimal), DECIMAL_MARKS),
        date_order=_choice("--date-order", date_order, DATE_ORDERS) if date_order else None,
        downtime_unit=downtime_unit and _choice("--downtime-unit", downtime_unit.removesuffix("s"), DOWNTIME_UNITS),
        columns={field.strip().lower(): header.strip() for field, _sign, header in fields},
        types={value.strip(): _choice("--type", name, EVENT_TYPES) for value, _sign, name in work_types},
        tag=tag,
        log=log,
    )
    with opened(database) as store:
        outcome = importing.import_files(store, files, options, dry_run=dry_run, strict=strict)
    skipped = sum(len(report.skipped) for report in outcome.files)
    refused = strict and skipped > 0
    for report in outcome.files:
        if not as_json and not refused:
            _print_report(report)
        _warn_of(report)
    if as_json:
        print_json({"files": list(map(_as_json, outcome.files)), "saved": outcome.change_id is not None})
    if refused:
        raise InputError("import_strict", count=skipped)
    if dry_run and not as_json:
        print(_("This was a dry run: nothing was stored."))


def export(
    folder: Annotated[Path, typer.Argument(help=_("Where to write the four files."))], database: Database = None
) -> None:
    from db.exporting import export_to

    with opened(database) as store:
        print(*export_to(store, folder), sep="\n")


def backup(file: Annotated[Path, typer.Argument(help=_("The copy to write."))], database: Database = None) -> None:
    from db import backup as copies

    with opened(database) as store:
        copies.backup(store, file)
    print(file)


def _pairs(option: str, form: str, given: list[str] | None) -> list[str]:
    for pair in given or ():
        if "=" not in pair:
            raise InputError("import_bad_pair", option=option, form=form, value=pair)
    return given or []


def _choice(option: str, value: str, choices: Sequence[T]) -> T:
    for choice in choices:
        if choice == value.strip().lower():
            return choice
    raise InputError("import_bad_choice", header=option, value=value, choices=[f"“{choice}”" for choice in choices])


def _separator(given: str) -> str:
    sign = "\t" if given.lower() in ("tab", "\\t") else given
    if len(sign) != 1 or sign in '"\r\n ':
        raise InputError("import_bad_choice", header="--separator", value=given, choices=("“;”", "“,”", "“|”", "“tab”"))
    return sign


def _print_report(report: "FileReport") -> None:
    from report import importing as words
    from report.labels import EVENT_TYPES

    read = report.understood
    counts = words.counts(report.rows, report.stored, report.merged, report.already_present, len(report.skipped))
    print(_("{name}: {text}").format(name=read.name, text=counts))
    lines = {
        _("Read as"): words.conventions(read.kind, read.encoding, read.separator, read.decimal, read.date_order),
        _("Columns"): ", ".join(f"{field}={header}" for field, header in read.columns.items()),
        _("Left out"): ", ".join(read.ignored),
        _("Work types"): ", ".join(f"{kind.value or '∅'} → {_(EVENT_TYPES[kind.type])}" for kind in read.types[:20]),
    }
    for label, text in lines.items():
        if text:
            print("  " + _("{name}: {text}").format(name=label, text=text))


def _warn_of(report: "FileReport") -> None:
    from report.reasons import say

    name = report.understood.name
    for warning in report.warnings:
        warn(_("{name}: {text}").format(name=name, text=say(warning)))
    for line, reason, _text in report.skipped[:MOST_ROWS_LISTED]:
        warn(_("{file}, line {line} skipped: {reason}").format(file=name, line=line, reason=say(reason)))
    if (more := len(report.skipped) - MOST_ROWS_LISTED) > 0:
        warn(_("{name}: {text}").format(name=name, text=say(Reason("import_more_skipped", count=more))))


def _as_json(report: "FileReport") -> dict[str, Any]:
    from report.reasons import say

    read = report.understood
    counts = ("rows", "stored", "merged", "already_present", "updated", "log")
    conventions = ("encoding", "separator", "decimal", "date_order", "downtime_unit")
    return {
        **{name: getattr(read, name) for name in ("file", "sheet", "kind")},
        **{name: getattr(report, name) for name in counts},
        "skipped": [{"line": line, "reason": say(reason)} for line, reason, _text in report.skipped],
        "columns": read.columns,
        "ignored_columns": read.ignored,
        "types": {entry.value: entry.type for entry in read.types},
        **{name: getattr(read, name) for name in conventions},
        "warnings": list(map(say, report.warnings)),
    }
