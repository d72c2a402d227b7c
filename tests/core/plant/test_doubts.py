from datetime import date, datetime, timedelta

import pytest

from core.plant import Event, Lifetime, Machine, MachineRecords, Reading
from core.plant.doubts import doubt_about, refuse_future
from core.reasons import InputError

NOON = datetime(2026, 6, 1, 12)
KNOWN = MachineRecords(
    Machine("P", in_service=date(2020, 1, 1), retired=date(2026, 9, 1)),
    events=(Event("P", start=NOON, component="Seal"), Event("P", age=1000)),
    readings=(Reading("P", 4.2, NOON, quantity="Vibration"),),
    lifetimes=(Lifetime("P", 300, True),),
)


@pytest.mark.parametrize(
    ("record", "code"),
    [
        (Event("P", start=NOON + timedelta(minutes=20), component=" seal", cost=5), "record_repeated"),
        (Event("P", start=datetime(2026, 6, 1), component="Seal"), "record_repeated"),
        (Event("P", start=NOON + timedelta(hours=3), component="Seal"), None),
        (Event("P", start=NOON, component="Rotor"), None),
        (Event("P", "replacement", NOON, component="Seal"), None),
        (Event("P", age=1000), "record_repeated"),
        (Event("P", age=1200), None),
        (Event("P", age=12000), "record_age_leaps"),
        (Event("P", start=datetime(2016, 6, 1)), "record_before_service"),
        (Event("P", start=datetime(2026, 9, 2)), "record_after_retirement"),
        (Reading("P", 4.2, NOON, quantity="vibration"), "record_repeated"),
        (Reading("P", 4.3, NOON, quantity="Vibration"), None),
        (Lifetime("P", 300, True), "record_repeated"),
        (Lifetime("P", 300, False), None),
    ],
)
def test_doubts(record, code):
    doubt = doubt_about(record, KNOWN, "hour")
    assert (doubt and doubt.code) == code


def test_a_fast_watch_is_not_the_future():
    refuse_future(NOON + timedelta(minutes=3), NOON)
    with pytest.raises(InputError, match="record_in_future"):
        refuse_future(NOON + timedelta(hours=1), NOON)
