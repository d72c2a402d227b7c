"""A life law as a study or an engineer states it."""

from dataclasses import MISSING, fields
from typing import Literal, Self

from pydantic import model_validator

from core.life.laws import LAWS, Life
from core.reasons import InputError
from core.schema import NonNegative, Positive, Schema


class StatedLife(Schema):
    law: Literal["weibull", "exponential", "lognormal", "gamma"] = "weibull"
    shape: Positive | None = None
    scale: Positive | None = None
    location: NonNegative | None = None
    mu: float | None = None
    sigma: Positive | None = None

    @model_validator(mode="after")
    def _has_its_parameters(self) -> Self:
        known = fields(LAWS[self.law])
        needed = [field.name for field in known if field.default is MISSING]
        if not set(needed) <= set(self._given()) <= {field.name for field in known}:
            raise InputError("law_parameters", law=self.law, parameters=needed)
        return self

    def _given(self) -> dict[str, float]:
        return self.model_dump(exclude={"law"}, exclude_none=True)

    def build(self) -> Life:
        return LAWS[self.law](**self._given())

    @classmethod
    def of(cls, life: Life) -> Self:
        return cls(**life.to_json())
