"""Second opinions, on lives that are censored and truncated at once."""

import numpy as np
import pytest
import surpyval
from relife import lifetime_models as relife

from core.life import fit_life, kaplan_meier

AGES = np.array([30.0, 80, 140])


def as_surpyval(lives):
    between = lives.upper > lives.time
    return {"x": np.c_[lives.time, lives.upper], "c": np.where(between, 2, ~lives.failed), "tl": lives.entry}


@pytest.mark.parametrize(("law", "peer"), [("weibull", "Weibull"), ("lognormal", "LogNormal")])
def test_fits_agree_with_surpyval(law, peer, observe):
    lives = observe(late=60, watch=150, inspected=25)
    lives = lives.where(lives.time > lives.entry)
    fit, other = fit_life(lives, law), getattr(surpyval, peer).fit(**as_surpyval(lives))
    assert fit.life.reliability(AGES) == pytest.approx(other.sf(AGES), rel=1e-3)
    assert fit.aicc == pytest.approx(other.aic_c(), rel=1e-6)


@pytest.mark.parametrize("law", ["weibull", "gamma", "exponential"])
def test_fits_agree_with_relife(law, observe):
    lives = observe(late=60, watch=150)
    other = getattr(relife, law.title())().fit(lives.time, event=lives.failed, entry=lives.entry)
    assert fit_life(lives, law).life.reliability(AGES) == pytest.approx(np.ravel(other.sf(AGES)), rel=1e-3)


def test_kaplan_meier_with_late_entries_agrees_with_surpyval(observe):
    lives = observe(late=60, watch=150)
    other = surpyval.KaplanMeier.fit(lives.time, c=(~lives.failed).astype(int), tl=lives.entry)
    assert kaplan_meier(lives).at(AGES) == pytest.approx(other.sf(AGES))
