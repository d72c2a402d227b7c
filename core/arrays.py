"""Array types shared by the formulas, which all broadcast."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Flags = NDArray[np.bool_]
Ints = NDArray[np.integer[Any]]
Floats = float | Array


def floats(values: Any) -> Array:
    return np.asarray(values, dtype=np.float64)
