"""How fast does it wear, and how long has it left?"""

from core.degradation.family import fit_family
from core.degradation.forecasts import forecast
from core.degradation.readings import Track

__all__ = ["Track", "fit_family", "forecast"]
