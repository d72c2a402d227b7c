"""Dates and times of day, as people and spreadsheets write them."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from functools import cache, lru_cache

from babel.dates import get_day_names, get_month_names

from db.importing.options import DateOrder
from db.importing.words import words_of

FIRST_YEAR = 1900
SERIAL_ORIGIN = datetime(1899, 12, 30)
SERIALS = (20_000, 80_000)
"""1954 to 2119, in a spreadsheet's count of days. A smaller number is more likely a year or an age."""

_TIME = r"(\d{1,2})(?::| ?h ?)(\d\d)?(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)?"
_ZONE = r" ?(?:z|utc|gmt|cest|cet)? ?(?:[+-]\d\d(?::?\d\d)?)?"
_CLOCK = re.compile(_TIME, re.I)
_ENDS_IN_TIME = re.compile(rf"(?:,? (?:à |at |- )?|(?<=\d)T){_TIME}{_ZONE}$", re.I)
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?)?")
_USUAL = re.compile(r"(\d+[/.-]\d+[/.-]\d+) (\d+:[\d:]+)")
"""Tried early for speed only."""
_NUMERIC = re.compile(r"(\d{1,4}) ?[-/. ] ?(\d{1,2}) ?[-/. ] ?(\d{4}|\d{1,2})\.?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d)?Z?)?")
_SERIAL = re.compile(r"\d{5}([.,]\d+)?")
_NO_DATE = re.compile(r"[0\W]+|(1899-12-3[01]|00/01/1900|9999-12-31|31[./]12[./]9999).*")
_ORDINALS = frozenset({"st", "nd", "rd", "th", "er", "of", "le"})


def is_placeholder(text: str) -> bool:
    """What systems write for no date, such as SAP's 00.00.0000."""
    return bool(_NO_DATE.fullmatch(text))


def order_evidence(texts: Iterable[str]) -> tuple[Counter[DateOrder], str | None]:
    """How many dates prove each order, and the first that reads both ways, such as 01/02/2024."""
    proofs: Counter[DateOrder] = Counter()
    doubtful = None
    seen = set()
    for text in texts:
        if text[:4].isdecimal() or not (found := _NUMERIC.match(text)) or found[0] in seen:
            continue
        seen.add(found[0])
        first, second = int(found[1]), int(found[2])
        if first > 31:
            proofs["ymd"] += 1
        elif (first > 12) != (second > 12):
            proofs["dmy" if first > 12 else "mdy"] += 1
        elif first != second and 0 < first <= 12:
            doubtful = doubtful or text
    return proofs, doubtful


def moment(text: str, order: DateOrder) -> datetime:
    """Raises ValueError. A time zone is dropped: the plant's records are in the time of its own clocks."""
    if _ISO.fullmatch(text) and text[11:13] != "24":
        found = datetime.fromisoformat(text)
    elif usual := _USUAL.fullmatch(text):
        found = _day(usual[1], order) + time_of_day(usual[2])
    elif _SERIAL.fullmatch(text) and SERIALS[0] <= (days := float(text.replace(",", "."))) < SERIALS[1]:
        found = SERIAL_ORIGIN + timedelta(seconds=round(days * 86400))
    elif compact := _COMPACT.fullmatch(text):
        year, month, day, hour, minute, second = (int(part or 0) for part in compact.groups())
        found = datetime(year, month, day, hour, minute, second)
    elif clock := _ENDS_IN_TIME.search(text := " ".join(text.split())):
        found = _day(text[: clock.start()], order) + _since_midnight(clock)
    else:
        found = _day(text, order)
    if found.year < FIRST_YEAR:
        raise ValueError(text)
    return found


def is_clock(text: str) -> bool:
    return bool((found := _CLOCK.fullmatch(text)) and found[2])


@lru_cache(maxsize=86_400)
def time_of_day(text: str) -> timedelta:
    """08:30, 8h30, 8:30 PM, SAP's 083000, or a spreadsheet's fraction of a day. Raises ValueError."""
    if re.fullmatch(r"0([.,]\d+)?", text):
        return timedelta(seconds=round(float(text.replace(",", ".")) * 86400))
    if not (clock := _CLOCK.fullmatch(re.sub(r"^(\d\d)(\d\d)(\d\d)$", r"\1:\2:\3", " ".join(text.split())))):
        raise ValueError(text)
    return _since_midnight(clock)


def _since_midnight(clock: re.Match[str]) -> timedelta:
    hour, minute, second = (int(part or 0) for part in clock.group(1, 2, 3))
    if clock[5] and hour <= 12:
        hour = hour % 12 + (12 if clock[5].lower() == "p" else 0)
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0):
        raise ValueError(clock[0])
    return timedelta(hours=hour, minutes=minute, seconds=second + float(f"0.{clock[4] or 0}"))


@lru_cache(maxsize=16_384)
def _day(text: str, order: DateOrder) -> datetime:
    if found := _NUMERIC.fullmatch(text):
        first, second, third = found.groups()
        if len(first) == 4 or (order == "ymd" and len(third) < 4):
            return _dated(first, int(second), third)
        return _dated(third, int(first), second) if order == "mdy" else _dated(third, int(second), first)
    words = re.findall(r"\d+|\D+", " ".join(words_of(text)))
    numbers = [word for word in words if word.isdecimal()]
    names = [name for word in words if not word.isdecimal() for name in word.split() if name not in _ORDINALS]
    months, weekdays = _names()
    # A weekday comes first, and "mar" may be one.
    if len(numbers) != 2 or not names or names[-1] not in months or not weekdays.issuperset(names[:-1]):
        raise ValueError(text)
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _dated(year, months[names[-1]], day)


def _dated(year: str, month: int, day: str) -> datetime:
    if len(year) not in (2, 4) or len(day) > 2 or year == "9999":
        raise ValueError(year)
    full = int(year)
    if len(year) == 2:
        full += 2000 if 2000 + full <= date.today().year + 20 else 1900
    return datetime(full, month, int(day))


@cache
def _names() -> tuple[dict[str, int], frozenset[str]]:
    months = {"sept": 9, "fev": 2, "aou": 8, "jul": 7}
    weekdays: set[str] = set()
    for language in ("en", "fr"):
        for width in ("wide", "abbreviated"):
            months |= {words_of(name)[0]: month for month, name in get_month_names(width, locale=language).items()}
            weekdays |= {words_of(name)[0] for name in get_day_names(width, locale=language).values()}
    return months, frozenset(weekdays)
