"""A system as the plant keeps it. Stored as JSON: a field may be added with a default, but never renamed."""

from typing import Annotated, Literal

from pydantic import Field

from core.plant.units import DAY
from core.schema import Positive
from core.system.description import MAX_COMPONENTS, Component, System


class StoredComponent(Component):
    """With a `tag`, it takes its law and age from that machine or `part` of it, and its costs unless they are given."""

    tag: str | None = None
    part: str | None = None

    def _sources(self) -> list[object]:
        return [*super()._sources(), self.tag]


class StoredSystem(System):
    components: Annotated[dict[str, StoredComponent], Field(min_length=1, max_length=MAX_COMPONENTS)]  # type: ignore[assignment]
    unit: str = DAY
    """Of every time, law and rate in it."""
    mission: Positive | None = None
    """How long it must run, usually until the next shutdown."""
    notation: Literal["blocks", "fault_tree"] = "blocks"
    capacity_unit: str = ""
    note: str = ""
