"""The worked studies, whose answers come from an independent solver. Plans are checked with the planners."""

import json
from pathlib import Path

import pytest

from core.studies import solve

CASES = sorted(path for path in (Path(__file__).parents[3] / "shared" / "cases").glob("*.json"))
NAMES = [path.stem for path in CASES if not path.stem.startswith("plan_")]


def assert_matches(answer, expected, tolerance, where="answer"):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_matches(answer[key], value, tolerance, f"{where}.{key}")
    elif isinstance(expected, list):
        assert len(answer) >= len(expected), where
        for index, value in enumerate(expected):
            assert_matches(answer[index], value, tolerance, f"{where}[{index}]")
    else:
        assert answer == pytest.approx(expected, rel=tolerance, abs=0), where


@pytest.mark.parametrize("name", NAMES or ["absent"])
def test_case(name, case):
    worked = case(name)
    answer = json.loads(json.dumps(solve(worked), allow_nan=False))
    assert_matches(answer, worked["expect"], worked["tolerance"])
