"""The words for what an import understood and did."""

from report import formats
from report.i18n import N_, _, ngettext, pgettext

KINDS = {
    "events": N_("Jobs and failures"),
    "lifetimes": N_("Lifetimes"),
    "readings": N_("Readings"),
    "equipment": N_("Equipment"),
}
SEPARATORS = {";": N_("Semicolons"), ",": N_("Commas"), "\t": N_("Tabs"), "|": N_("Vertical bars")}
DECIMAL_MARKS = {".": N_("Decimal point"), ",": N_("Decimal comma")}
DATE_ORDERS = {"dmy": N_("Day first"), "mdy": N_("Month first"), "ymd": N_("Year first")}
DOWNTIME_UNITS = {"hour": N_("Hours"), "minute": N_("Minutes"), "second": N_("Seconds"), "day": N_("Days")}
ENCODINGS = {
    "utf-8": "UTF-8",
    "cp1252": "Windows-1252",
    "utf-16": "UTF-16",
    "cp850": "MS-DOS 850",
    "mac_roman": "Mac Roman",
    "iso8859_15": "ISO 8859-15",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "cp1256": "Windows-1256",
}


def conventions(kind: str, encoding: str | None, separator: str | None, decimal: str | None, order: str | None) -> str:
    """Such as "Jobs and failures · Windows-1252 · Semicolons · Decimal comma · Day first"."""
    parts = [
        _(KINDS[kind]),
        encoding and ENCODINGS.get(encoding, encoding),
        separator and _(SEPARATORS.get(separator, separator)),
        decimal and _(DECIMAL_MARKS[decimal]),
        order and _(DATE_ORDERS[order]),
    ]
    return " · ".join(filter(None, parts))


def counts(rows: int, stored: int, merged: int, present: int, skipped: int) -> str:
    fates = {
        pgettext("rows", "stored {count}"): stored,
        pgettext("rows", "merged {count}"): merged,
        pgettext("rows", "already present {count}"): present,
        pgettext("rows", "skipped {count}"): skipped,
    }
    listed = ", ".join(text.format(count=formats.number(count)) for text, count in fates.items())
    return ngettext("{count} row ({fates})", "{count} rows ({fates})", rows).format(
        count=formats.number(rows), fates=listed
    )
