import numpy as np
import pytest

from core.life import Lives, Weibull


@pytest.fixture
def observe():
    """Simulated lives, with late entries, censoring and inspections every `inspected` if asked."""

    def simulate(life=None, units=80, seed=1, late=0.0, watch=np.inf, inspected=0.0):
        life, random = life or Weibull(2.2, 100), np.random.default_rng(seed)
        entry = late * random.random(units) * (random.random(units) < 0.7)
        age = life.age_at(life.cumulative_hazard(entry) + random.exponential(size=units))
        stop = entry + watch * random.uniform(0.3, 1, units)
        failed = age <= stop
        time = upper = np.minimum(age, stop)
        if inspected:
            visit = np.floor(age / inspected) * inspected
            time = np.where(failed, np.maximum(visit, entry), stop)
            upper = np.where(failed, np.minimum(visit + inspected, stop), stop)
        return Lives.of(time, failed, entry, upper)

    return simulate
