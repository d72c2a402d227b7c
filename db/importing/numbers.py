"""Numbers, amounts and durations, as people and spreadsheets write them."""

import math
import re
from collections import Counter
from collections.abc import Iterable

from core.plant.units import HOURS_IN
from db.importing.words import unit_of

CURRENCIES = frozenset(
    {"eur", "euro", "euros", "usd", "gbp", "aud", "cad", "nzd", "chf", "jpy", "cny", "inr", "zar", "brl", "sek", "nok"}
    | {"dkk", "pln", "da", "dzd", "dh", "dhs", "mad", "dt", "tnd", "cfa", "fcfa", "xof", "xaf", "kr", "rs"}
)
HOURS = {**HOURS_IN, "second": 1 / 3600}

_CURRENCY = re.compile(
    rf"(?:\b(?:us|au|ca|nz|a|c|r))?\$(?: ?(?:us|ca)\b)?|[€£¥₹]|(?<![a-z])(?:{'|'.join(CURRENCIES)})(?![a-z])", re.I
)
_PLAIN = re.compile(r"\d{1,15}(?:([.,])(?:\d\d?|\d{4,}))?")
"""Most numbers. Tried early for speed only."""
_SPACES = re.compile(r"(?<=\d)[\s'’](?=\d{3}(?!\d))")
_DIGITS = re.compile(r"\d[\d.,]*|[.,]\d+")
_NUMBER = re.compile(r"([+-]?)\s*(\d[\d.,]*|[.,]\d+)([eE][+-]?\d+)?(-?)")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = {
    ".": re.compile(r"([1-9]\d{0,2}(,\d{2,3})*,\d{3}|\d*)(\.\d*)?"),
    ",": re.compile(r"([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?"),
}
_WITH_UNIT = re.compile(r"(.*\d)\s*((?:[^\W\d]|[%°])[^\d]*2?)")
_CLOCK = re.compile(r"(?:(\d+) ?(?:d|j|days?|jours?),? )?(\d+)(?::| ?h ?)([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?", re.I)
_ISO_DURATION = re.compile(r"P(?=.*\d)(?:(\d+)D)?T?(?:(\d+)H)?(?:(?<=[TH])(\d+)M)?(?:(\d+(?:\.\d+)?)S)?")
_TERM = re.compile(r"([\d.,]+)\s*([^\W\d]+)\.?\s*")


def _marks_allowed(digits: str) -> list[str]:
    return [mark for mark, pattern in _GROUPED.items() if pattern.fullmatch(digits)]


def decimal_evidence(texts: Iterable[str]) -> tuple[Counter[str], str | None]:
    """How many texts prove each decimal mark, and the first that reads both ways, such as 1,234."""
    proofs: Counter[str] = Counter()
    doubtful = None
    for text in texts:
        if plain := _PLAIN.fullmatch(text):
            if plain[1]:
                proofs[plain[1]] += 1
        elif ("." in text or "," in text) and ":" not in text and (found := _DIGITS.search(_SPACES.sub("", text))):
            if _EITHER_WAY.fullmatch(found[0]):
                doubtful = doubtful or text
            elif len(marks := _marks_allowed(found[0])) == 1:
                proofs[marks[0]] += 1
    return proofs, doubtful


def number(text: str, decimal: str) -> float:
    """`decimal` decides only where the text reads both ways. Raises ValueError, as all the readers here do."""
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    text = _SPACES.sub("", text.replace("−", "-").replace("–", "-")).strip()
    if text[:1] == "(" and text[-1:] == ")":  # a credit, as accountants write it
        text = f"-{text[1:-1].strip()}"
    if not (found := _NUMBER.fullmatch(text)) or not (marks := _marks_allowed(found[2])):
        raise ValueError(text)
    mark = decimal if decimal in marks else marks[0]
    digits = found[2].replace("," if mark == "." else ".", "").replace(",", ".")
    # SAP writes the minus sign last.
    if not math.isfinite(value := float(found[1] + found[4] + digits + (found[3] or ""))):
        raise ValueError(text)
    return value


def amount(text: str, decimal: str) -> float:
    bare = text if _PLAIN.fullmatch(text) else _CURRENCY.sub("", text).strip()
    return 0.0 if bare == "-" else number(bare, decimal)


def split_unit(text: str) -> tuple[str, str | None]:
    """The digits and the unit of a text such as "1 200 h". A unit that is not of time or use stays as written."""
    if (text[-1:].isdecimal() and not text.endswith("/s2")) or not (found := _WITH_UNIT.fullmatch(text)):
        return text, None
    return found[1], unit_of(found[2]) or found[2].strip()


def hours(text: str, decimal: str, unit: str) -> float:
    """A duration such as 1:30, 1h30, 90 min or 2 d 4 h. A bare number is in `unit`."""
    if found := _CLOCK.fullmatch(text) or _ISO_DURATION.fullmatch(text):
        days, whole, minutes, seconds = (float(part or 0) for part in found.groups())
        return 24 * days + whole + minutes / 60 + seconds / 3600
    if not text[-1:].isdecimal() and not _TERM.sub("", joined := _SPACES.sub("", text)):
        terms = [(size, "minute" if word.lower() == "m" else unit_of(word)) for size, word in _TERM.findall(joined)]
        if all(word in HOURS for _, word in terms):
            return sum(in_hours(number(size, decimal), str(word)) for size, word in terms)
    return in_hours(number(text, decimal), unit)


def in_hours(value: float, unit: str) -> float:
    # Dividing keeps 90 minutes at exactly 1.5 hours.
    return value * HOURS[unit] if HOURS[unit] >= 1 else value / round(1 / HOURS[unit])
