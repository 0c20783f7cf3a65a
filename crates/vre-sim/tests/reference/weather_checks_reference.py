"""Prints the statsmodels values that tests/integration/simulation/checks.rs expects."""

import numpy as np
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import adfuller, pacf


def series(first: float, second: float) -> list[float]:
    """300 steps of an AR(2) driven by the MINSTD generator."""
    state, values = 1, [0.0, 0.0]
    for _ in range(300):
        state = state * 48271 % 2147483647
        shock = state / 2147483647 - 0.5
        values.append(first * values[-1] + second * values[-2] + shock)
    return values[2:]


if __name__ == "__main__":
    for weights in [(1.1, -0.18), (1.0, 0.0), (1.01, 0.0)]:
        test = adfuller(series(*weights), maxlag=3, autolag=None, result_object=False)
        print("adfuller", weights, float(test[0]), float(test[1]))
    print("pacf", np.round(pacf(series(1.1, -0.18), 4, method="ldb"), 12).tolist())
    box = acorr_ljungbox(series(0.1, 0.0), lags=[10], model_df=2)
    print("ljung-box", box.to_numpy().tolist())
