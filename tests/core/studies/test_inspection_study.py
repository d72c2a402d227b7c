import json

import pytest

from core.reasons import InputError
from core.studies import solve
from report.reasons import say

STUDY = {
    "kind": "inspection",
    "time_to_alert": {"law": "weibull", "shape": 2.5, "scale": 400},
    "alert_to_failure": {"law": "exponential", "scale": 90},
    "costs": {"inspection": 40, "preventive": 600, "corrective": 5000, "downtime": 80},
}


def answer(**more):
    return json.loads(json.dumps(solve(STUDY | more), allow_nan=False))


def test_the_times_of_each_best_schedule_give_back_its_figures():
    compared = answer()
    assert list(compared["schedules"]) == ["periodic", "two_step", "constant_risk", "free"]
    assert compared["cost_rate"] == compared["schedules"][compared["schedule"]]["cost_rate"]
    for best in compared["schedules"].values():
        assert answer(times=best["times"])["cost_rate"] == pytest.approx(best["cost_rate"], rel=1e-5)


def test_a_given_risk_takes_one_over_p_inspections():
    given = answer(schedule="constant_risk", p=0.2)
    assert given["inspections"] == pytest.approx(5)
    assert given["times"][1] == pytest.approx(400 * 0.446287 ** (1 / 2.5))


def test_each_option_reaches_the_model():
    plain = answer(times=[50])
    with_setup = answer(times=[50], costs=STUDY["costs"] | {"setup": 300})
    assert with_setup["cost_rate"] == pytest.approx(plain["cost_rate"] + 300 / plain["cycle_length"])
    assert answer(times=[50], detection=0.5)["failure_probability"] > 1.5 * plain["failure_probability"]
    evident = answer(times=[50], failures="evident")
    assert evident["cycle_length"] == pytest.approx(plain["cycle_length"] - plain["downtime"])
    assert plain["within_limits"] and not answer(times=[50], max_gap=40)["within_limits"]
    assert answer(schedule="periodic", min_gap=70)["period"] == pytest.approx(70)
    assert answer(schedule="periodic", max_failure_probability=0.02)["failure_probability"] == pytest.approx(0.02, 1e-4)


def test_where_no_schedule_pays_there_is_none():
    never = answer(
        schedule="periodic", failures="evident", costs={"inspection": 40, "preventive": 600, "corrective": 650}
    )
    assert (never["period"], never["times"]) == (None, [])
    assert never["cost_rate"] == never["run_to_failure_cost_rate"] == pytest.approx(650 / (400 * 0.887264 + 90))


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ({"times": [30, 20]}, "each later than"),
        ({"times": [1e-12]}, "out of all scale"),
        ({"times": [30], "schedule": "free"}, "not both"),
        ({"schedule": "periodic", "p": 0.2}, "constant_risk"),
        ({"schedule": "weekly"}, "must be one of"),
        ({"p": 1}, "less than 1"),
        ({"detection": 0}, "detection"),
        ({"min_gap": 9, "max_gap": 3}, "longer than the longest"),
        ({"schedule": "periodic", "min_gap": 60, "max_failure_probability": 0.01}, "Raise the cap"),
        ({"time_to_alert": {"shape": 0.01, "scale": 5}}, "billion-fold"),
    ],
)
def test_bad_studies_are_explained(fault, words):
    with pytest.raises(InputError) as caught:
        answer(**fault)
    assert words in say(caught.value.reason)
