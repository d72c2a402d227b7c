"""Other spellings of the names in a study, for the names that the literature does not agree on."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

_GREEK = {"β": "beta", "η": "eta", "τ": "tau", "μ": "mu", "σ": "sigma", "λ": "lambda", "∞": "inf"}


def respelt(name: Any, spellings: Mapping[str, str]) -> Any:
    """`spellings` gives each name its others, with commas between. Case and punctuation do not count."""
    if not isinstance(name, str):
        return name
    known = {_bare(other): own for own, others in spellings.items() for other in (own, *others.split(","))}
    return known.get(_bare(name), name) if _bare(name) else name


def renamed(given: Mapping[str, Any], spellings: Mapping[str, str]) -> dict[str, Any]:
    """A key given under two spellings keeps both, and so is refused."""
    found = dict(given)
    for key in given:
        if (own := respelt(key, spellings)) not in found:
            found[own] = found.pop(key)
    return found


def is_positive(value: Any) -> bool:
    return isinstance(value, int | float) and 0 < value < 1e300


def _bare(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).lower()
    return re.sub(r"[^a-z0-9]", "", "".join(_GREEK.get(sign, sign) for sign in plain))
