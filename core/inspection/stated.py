"""The options of the delay-time model, as a study or an engineer states them."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from core.inspection.model import LOWEST_DETECTION, Limits
from core.schema import NonNegative, Positive, Schema


class InspectionOptions(Schema):
    detection: Annotated[float, Field(ge=LOWEST_DETECTION, le=1)] = 1.0
    min_gap: NonNegative | None = None
    max_gap: Positive | None = None
    max_failure_probability: Annotated[float, Field(gt=0, le=1)] | None = None

    @model_validator(mode="after")
    def _limits_agree(self) -> Self:
        self.limits()
        return self

    def limits(self) -> Limits:
        return Limits(self.min_gap or 0.0, self.max_gap or math.inf, self.max_failure_probability or 1.0)
