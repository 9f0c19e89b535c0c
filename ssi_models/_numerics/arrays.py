"""Names for the kinds of array that the solvers pass around."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.floating[Any]]
Complexes = NDArray[np.complexfloating[Any, Any]]
Numbers = NDArray[Any]
Indices = NDArray[np.intp]
