"""Writes ../fixtures/reference_additive.json: pyGAM's fits to simulated data."""

import json
from pathlib import Path

import numpy as np
from pygam import LinearGAM, f, s
from scipy import sparse


def wrapped_differences(count: int, coef: object = None) -> object:
    """Second differences round a circle.

    pyGAM 0.12's own periodic penalty wraps after count - 2 coefficients, not after count.
    """
    identity = np.eye(count)
    differences = (
        np.roll(identity, -1, axis=1) - 2 * identity + np.roll(identity, 1, axis=1)
    )
    return sparse.csc_array(differences.T @ differences)


def model(smoothing: list[float]) -> LinearGAM:
    cyclic = s(
        1,
        n_splines=12,
        basis="cp",
        edge_knots=[0, 24],
        lam=smoothing[1],
        penalties=wrapped_differences,
    )
    return LinearGAM(s(0, lam=smoothing[0]) + cyclic + f(2, lam=smoothing[2]))


if __name__ == "__main__":
    rng = np.random.default_rng(1)
    x = np.c_[
        rng.uniform(-20, 25, 300), rng.uniform(0, 24, 300), rng.integers(0, 3, 300)
    ].round(2)
    # pyGAM may take the period from the data, so make them span it.
    x[:2, 1] = [0, 24]
    signal = np.sin(x[:, 0] / 6) + np.cos(x[:, 1] * np.pi / 12) + x[:, 2] ** 2
    y = (signal + rng.normal(0, 0.4, 300)).round(3)
    # The last two lie outside the training range.
    cases = np.r_[x[:40], [[-30, 3, 0], [40, 23.5, 2]]]

    fits = []
    for smoothing in ([0.6, 0.6, 0.6], [100.0, 0.01, 30.0]):
        gam = model(smoothing).fit(x, y)
        fits.append(
            {
                "smoothing": smoothing,
                "means": gam.predict(cases).tolist(),
                "degrees_of_freedom": gam.statistics_["edof"],
            }
        )
    grid = np.logspace(-1, 2, 61)
    scores = [model([weight, 0.6, 0.6]).fit(x, y).statistics_["GCV"] for weight in grid]
    reference = {
        "rows": x.tolist(),
        "outcomes": y.tolist(),
        "cases": cases.tolist(),
        "fits": fits,
        "first_smoothing_by_gcv": grid[np.argmin(scores)],
    }
    target = Path(__file__).parent.parent / "fixtures" / "reference_additive.json"
    target.write_text(json.dumps(reference, separators=(",", ":")) + "\n")
