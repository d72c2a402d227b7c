"""Why something is so, as a code with values. `report.reasons` words it in the reader's language."""

from dataclasses import dataclass
from typing import Any, NamedTuple


class Span(NamedTuple):
    """A length of time, worded with its unit."""

    value: float
    unit: str


class Money(NamedTuple):
    value: float


class Share(NamedTuple):
    """A probability or a fraction, worded as a percentage."""

    value: float


@dataclass(frozen=True, init=False)
class Reason:
    code: str
    values: dict[str, Any]

    def __init__(self, code: str, /, **values: Any) -> None:
        object.__setattr__(self, "code", code)
        object.__setattr__(self, "values", values)


class InputError(ValueError):
    """Input that cannot be used. Commands exit with status 2 on it, and pages show it in place."""

    def __init__(self, code: str, /, **values: Any) -> None:
        super().__init__(f"{code}: {values}" if values else code)
        self.reason = Reason(code, **values)
