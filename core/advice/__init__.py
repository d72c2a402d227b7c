"""Turns a history into a recommendation."""

from typing import TYPE_CHECKING, Any

__all__ = ["advise"]

if TYPE_CHECKING:
    from core.advice.advisor import advise
else:

    def __getattr__(name: str) -> Any:
        # On demand, or each small module of this package would load all the mathematics.
        if name != "advise":
            raise AttributeError(name)
        from core.advice.advisor import advise

        return advise
