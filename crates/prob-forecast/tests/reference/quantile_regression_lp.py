"""Writes ../fixtures/reference_regression.json: simulated problems and their optima by HiGHS."""

import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog

Array = NDArray[np.float64]
LEVELS = [0.01, 0.25, 0.5, 0.9]


def least_loss(x: Array, y: Array, level: float) -> float:
    """Minimises the pinball loss as a linear programme, by the simplex method."""
    rows, columns = x.shape
    matrix = np.c_[np.ones(rows), x, np.eye(rows), -np.eye(rows)]
    costs = np.r_[np.zeros(columns + 1), np.full(rows, level), np.full(rows, 1 - level)]
    bounds = [(None, None)] * (columns + 1) + [(0, None)] * (2 * rows)
    result = linprog(costs, A_eq=matrix, b_eq=y, bounds=bounds, method="highs-ds")
    assert result.success
    return float(result.fun)


def problems() -> dict[str, tuple[Array, Array]]:
    rng = np.random.default_rng(1)
    centre, spread = rng.uniform(0, 1, (150, 1)), rng.uniform(0.05, 0.3, (150, 1))
    members = np.sort(centre + spread * rng.normal(size=(150, 19))).round(3)
    outcome = (centre + spread * rng.normal(size=(150, 1))).ravel().round(3)
    day = (np.arange(150) % 3 == 0).astype(float)
    whole = rng.integers(0, 4, (150, 2)).astype(float)
    dependent = np.c_[whole, whole.sum(axis=1), np.full(150, 7.0), whole[:, 0]]
    return {
        "sorted members": (members, outcome),
        "nights of zeros": (members[:, ::4] * day[:, None], outcome.clip(0) * day),
        "dependent columns and ties": (
            dependent,
            whole[:, 0] + rng.integers(0, 3, 150),
        ),
        "heavy tails": (
            members[:, :2] * [1e4, 1],
            (100 * rng.standard_cauchy(150)).round(1),
        ),
        "fewer rows than features": (members[:5], outcome[:5]),
    }


if __name__ == "__main__":
    cases = [
        {
            "name": name,
            "rows": x.tolist(),
            "outcomes": y.tolist(),
            "levels": LEVELS,
            "losses": [least_loss(x, y, level) for level in LEVELS],
        }
        for name, (x, y) in problems().items()
    ]
    target = Path(__file__).parent.parent / "fixtures" / "reference_regression.json"
    target.write_text(json.dumps(cases, separators=(",", ":")) + "\n")
