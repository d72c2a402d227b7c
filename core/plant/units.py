"""Units of model time."""

HOURS_IN = {"minute": 1 / 60, "hour": 1.0, "day": 24.0, "week": 168.0, "month": 730.5, "year": 8766.0}
"""Any other unit (km, cycle) counts use, and has no length in hours."""

DAYS_A_YEAR = 365.25
DAY = "day"
DEFAULT_UNIT = "hour"


def units_per_day(unit: str, hours_per_day: float | None) -> float | None:
    """How fast a machine ages. Minutes and hours are running time; longer units are calendar time."""
    if unit not in HOURS_IN:
        return None
    running = HOURS_IN[unit] <= 1
    return ((hours_per_day or 24.0) if running else 24.0) / HOURS_IN[unit]
