"""The reference transport of (x, Ξ) for Hénon–Heiles, by mpmath and by SciPy."""

from itertools import pairwise

import mpmath
import numpy as np
from scipy.integrate import solve_ivp

START = ["1", "-0.4", "-1.25", "-0.3"]
VERTICES = [1, 1 + 1j, 1j, 0, -1j, 1 - 1j, 2 - 1j, 2, 3]
_IDENTITY = np.eye(4, dtype=int).ravel().tolist()


def _rates(y):
    q1, q2, p1, p2 = y[:4]
    a, b, c = 2 * q1, 2 * q2, 2 * q1 + 0.5
    positions = list(zip(y[4:8], y[8:12], strict=True))
    return [
        *(p1, p2, q1 * q1 + q2 * q2, c * q2),
        *y[12:],
        *(a * u + b * v for u, v in positions),
        *(b * u + c * v for u, v in positions),
    ]


def by_mpmath():
    with mpmath.workdps(30):
        y = [mpmath.mpc(value) for value in START + _IDENTITY]
        for origin, target in pairwise(VERTICES):
            h = mpmath.mpc(target - origin)
            y = mpmath.odefun(lambda _, y, h=h: [h * rate for rate in _rates(y)], 0, y)(1)
        return y


def by_scipy(tolerance):
    y = np.array([complex(value) for value in START + _IDENTITY])
    for origin, target in pairwise(VERTICES):
        y = solve_ivp(
            lambda _, y, h=target - origin: h * np.array(_rates(y.tolist())),
            (0, 1),
            y,
            "DOP853",
            rtol=tolerance,
            atol=tolerance,
        ).y[:, -1]
    return y
