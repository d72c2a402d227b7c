import math

import numpy as np
import pytest
from scipy.optimize import curve_fit

from core.studies import solve
from core.system import SystemLife
from core.system.efficiency import efficiency


def answer_for(components, structure, replace, times=()):
    return solve(
        {"kind": "system", "components": components, "structure": structure, "replace": replace, "times": times}
    )


@pytest.mark.parametrize("scale", [1e-6, 100, 1e9])
@pytest.mark.parametrize("shape", [0.7, 2.5])
def test_renewing_a_weibull_system_takes_off_its_whole_age(kit, shape, scale):
    components = {name: kit.weibull(shape, scale) for name in "AB"}
    answer = answer_for(
        components, {"series": ["A", "B"]}, {"at": scale, "components": ["A", "B"]}, [scale, 1.5 * scale]
    )
    assert answer["baseline"] == pytest.approx({"shape": shape, "scale": scale / 2 ** (1 / shape), "r2": 1}, rel=1e-5)
    assert answer["efficiency"]["virtual_age"] == pytest.approx({"rho": 1, "r2": 1}, rel=1e-5)
    assert answer["ranking"][0] == "virtual_age"
    assert answer["reliability"] == pytest.approx([math.exp(-2), math.exp(-2 * 0.5**shape)])


def test_the_fits_are_those_of_a_general_least_squares_solver(kit):
    components = {"A": kit.weibull(3, 90), "B": kit.weibull(2, 140), "C": kit.weibull(4, 160)}
    life = SystemLife.of(kit.system(components, {"series": ["A", {"parallel": ["B", "C"]}]}))
    found = efficiency(life, ["A"], 100, 220)

    def hazard(time, shape, scale):
        return shape / scale * (time / scale) ** (shape - 1)

    baseline, _ = curve_fit(hazard, found.before, found.hazard_before, [3, 90])
    assert [found.baseline.shape, found.baseline.scale] == pytest.approx(baseline, rel=1e-5)
    hybrid, _ = curve_fit(lambda t, a, r: a * hazard(t - 100 * r, *baseline), found.after, found.hazard_after, [1, 0.5])
    assert found.fits[0].model == "hybrid"
    assert list(found.fits[0].parameters.values()) == pytest.approx(hybrid, rel=1e-4)
    effects = {fit.model: fit.effect() for fit in found.fits}
    assert effects["proportional"].alpha == pytest.approx(effects["geometric"].alpha)


def test_replacing_what_does_not_age_changes_nothing():
    components = {"A": {"life": {"law": "exponential", "scale": 50}}}
    answer = answer_for(components, "A", {"at": 10, "components": ["A"]})
    assert answer["efficiency"]["hybrid"] == pytest.approx({"alpha": 1, "rho": 0, "r2": 1})
    assert answer["choices"][0]["gain"] == pytest.approx(0)


def test_choices_are_ranked_by_gain_for_their_cost(kit):
    components = {
        "A": kit.weibull(2, 10, replacement_cost=100),
        "B": kit.weibull(2, 20, replacement_cost=10),
        "C": kit.weibull(2, 5),
    }
    replace = {"at": 10, "components": ["A"], "choices": [["C"], ["B"], ["A", "B"]]}
    choices = answer_for(components, {"series": list("ABC")}, replace)["choices"]
    assert [choice["components"] for choice in choices] == [["B"], ["A", "B"], ["A"], ["C"]]
    assert np.array([choice["gain"] for choice in choices]) == pytest.approx([0.5, 2.5, 2, 8])
    assert [choice["cost"] for choice in choices] == [10, 110, 100, None]
