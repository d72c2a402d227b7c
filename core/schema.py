"""The base of everything that is read from JSON: studies and stored assumptions."""

from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from core.reasons import InputError, Reason

Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Probability = Annotated[float, Field(ge=0, le=1)]


class Schema(BaseModel):
    # A misspelt key is refused: ignoring it would answer another question than the one asked.
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


S = TypeVar("S", bound=BaseModel)


def parse(schema: type[S], data: Any) -> S:
    """Validate `data`, naming the first field at fault."""
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        fault = error.errors()[0]
        context = fault.get("ctx", {})
        field = ".".join(str(part) for part in fault["loc"])
        if isinstance(cause := context.get("error"), InputError):
            if not field:
                raise cause from None
            raise InputError("bad_field", field=field, problem=cause.reason) from None
        problem = _problem(fault["type"], context, fault["msg"])
        raise InputError("bad_field", field=field or "JSON", problem=problem) from None


def _problem(kind: str, context: dict[str, Any], message: str) -> Reason:
    match kind:
        case "missing":
            return Reason("field_missing")
        case "extra_forbidden":
            return Reason("field_unknown")
        case "greater_than":
            return Reason("must_exceed", bound=context["gt"])
        case "greater_than_equal":
            return Reason("must_reach", bound=context["ge"])
        case "less_than":
            return Reason("must_be_under", bound=context["lt"])
        case "less_than_equal":
            return Reason("must_not_exceed", bound=context["le"])
        case "literal_error":
            return Reason("must_be_one_of", choices=context["expected"].replace(" or ", ", "))
        case "float_parsing" | "float_type" | "finite_number":
            return Reason("must_be_number")
        case "int_parsing" | "int_type" | "int_from_float":
            return Reason("must_be_whole")
        case "too_short":
            return Reason("too_few_entries", bound=context["min_length"])
        case "too_long":
            return Reason("too_many_entries", bound=context["max_length"])
    return Reason("wrong_form", detail=message)
