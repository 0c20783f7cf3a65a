"""Writes tests/fixtures/peers.json: inputs, and what other libraries make of them.

Usage: python prob_scores_peers.py > ../fixtures/peers.json

Each entry names the function that gave its values. A case is the flattened
arguments, followed by the results.
"""

import json
from collections.abc import Callable, Iterable
from functools import partial
from importlib.metadata import version
from typing import Any

import numpy as np
import scoringrules as sr
import statsmodels.api as sm
import xarray as xr
from scipy import integrate, stats
from scores import continuous, probability
from scores.stats.statistical_tests import diebold_mariano
from sklearn.isotonic import IsotonicRegression

Arguments = tuple[Any, ...]
rng = np.random.default_rng(3)
entries: dict[str, object] = {}
LEVELS = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


def record(
    name: str, origin: str, function: Callable[..., Any], inputs: Iterable[Arguments]
) -> None:
    def plain(value: Any) -> list[float | str]:
        flat = np.asarray(value, dtype=float).ravel()
        return [float(x) if np.isfinite(x) else str(x) for x in flat]

    cases = [[*map(plain, row), plain(function(*row))] for row in inputs]
    entries[name] = {
        "origin": f"{origin} {version(origin.split('.')[0])}",
        "cases": cases,
    }


def from_scoringrules(
    name: str, function: str, inputs: list[Arguments], **options: Any
) -> None:
    call = partial(getattr(sr, function), backend="numpy", **options)
    record(name, f"scoringrules.{function}", call, inputs)


def draw(*shape: int) -> Any:
    """Rounded, so that there are ties."""
    return rng.normal(1, 2, shape).round(1)


def positive(*shape: int) -> Any:
    return rng.uniform(0.2, 3, shape).round(2)


def ensembles() -> None:
    cases: list[Arguments] = [(draw(), draw(size)) for size in (2, 3, 10, 50)]
    from_scoringrules("ensemble", "crps_ensemble", cases, estimator="nrg")
    from_scoringrules("fair", "crps_ensemble", cases, estimator="fair")
    from_scoringrules("thresholds", "twcrps_ensemble", cases, a=0.5, b=2.5)
    from_scoringrules("kernel", "logs_ensemble", cases, bw=np.array(0.7))
    record(
        "weighted",
        "scoringrules.crps_ensemble",
        lambda y, x, w: sr.crps_ensemble(
            y, x, ens_w=w / w.sum(), estimator="nrg", backend="numpy"
        ),
        [(y, x, positive(len(x))) for y, x in cases],
    )
    vectors: list[Arguments] = [
        (draw(d), draw(m, d)) for m, d in ((2, 2), (7, 3), (12, 5))
    ]
    from_scoringrules("energy", "es_ensemble", vectors)
    from_scoringrules("energy_fair", "es_ensemble", vectors, estimator="fair")
    record(
        "variogram",
        "scoringrules.vs_ensemble",
        lambda y, x, p: sr.vs_ensemble(y, x, p=p, backend="numpy"),
        [(y, x, p) for (y, x), p in zip(vectors, (1.0, 0.5, 1.7), strict=True)],
    )
    weighted: list[Arguments] = [(y, x, positive(len(y), len(y))) for y, x in vectors]
    from_scoringrules("variogram_weighted", "vs_ensemble", weighted)


def parametric() -> None:
    plain: list[Arguments] = [(draw(), draw(), positive()) for _ in range(6)]
    for family in ("normal", "logistic", "lognormal", "laplace"):
        from_scoringrules(family, f"crps_{family}", plain)
    for family in ("normal", "logistic"):
        from_scoringrules(f"log_{family}", f"logs_{family}", plain)
    ranges = [(0, np.inf), (-np.inf, 1), (-1, 2), (0.5, 4), (0, 0.6), (-3, 0)]
    bounded = [(*row, *ends) for row in plain[:3] for ends in ranges]
    from_scoringrules("cnormal", "crps_cnormal", bounded)
    # Where little probability is kept, crps_tnormal is up to 3e-6 from SciPy's quadrature.
    # Those cases are among the remote ones below.
    ample = [
        row for row in bounded if np.ptp(stats.norm.cdf(row[3:], *row[1:3])) > 1e-3
    ]
    from_scoringrules("tnormal", "crps_tnormal", ample)
    # The logistic forms can give NaN at an infinite bound.
    finite = [row for row in bounded if np.isfinite(row).all()]
    for family in ("clogistic", "tlogistic"):
        from_scoringrules(family, f"crps_{family}", finite)
    mixtures: list[Arguments] = [
        (draw(), draw(k), positive(k), rng.dirichlet(np.ones(k))) for k in (2, 3, 5)
    ]
    from_scoringrules("mixture", "crps_mixnorm", mixtures)
    from_scoringrules("log_mixture", "logs_mixnorm", mixtures)
    shapes: list[Arguments] = [
        (rng.uniform(), positive(), positive()) for _ in range(4)
    ]
    from_scoringrules("gamma", "crps_gamma", shapes)
    from_scoringrules("beta", "crps_beta", shapes)
    from_scoringrules("student", "crps_t", [(draw(), df) for df in (1.5, 3.0, 8.0)])
    from_scoringrules("poisson", "crps_poisson", [(2.0, 1.5), (11.0, 7.0)])

    def by_quadrature(
        y: float, mean: float, sd: float, lower: float, upper: float
    ) -> float:
        cdf = stats.truncnorm((lower - mean) / sd, (upper - mean) / sd, mean, sd).cdf
        z = np.clip(y, lower, upper)
        below = integrate.quad(lambda x: cdf(x) ** 2, lower, z, epsabs=1e-14)[0]
        above = integrate.quad(lambda x: (1 - cdf(x)) ** 2, z, upper, epsabs=1e-14)[0]
        return float(abs(y - z) + below + above)

    remote = [
        (7.1, 7, 12),
        (40.01, 40, 42),
        (-101, -101, -100),
        (0, -0.001, 0.001),
        (3.1, 3, 3.4),
    ]
    scant = [row for row in bounded if row not in ample]
    standard = [(y, 0, 1, lower, upper) for y, lower, upper in remote]
    record(
        "tnormal_remote", "scipy.stats.truncnorm", by_quadrature, [*scant, *standard]
    )


def quantiles() -> None:
    sets: list[Arguments] = [(draw(), np.sort(draw(5)), LEVELS) for _ in range(5)]
    from_scoringrules("quantiles", "crps_quantile", sets)
    from_scoringrules("pinball", "quantile_score", sets)
    from_scoringrules(
        "interval", "interval_score", [(y, q[1], q[3], 0.2) for y, q, _ in sets]
    )
    # The numpy backend of this score adds the median itself, not its distance from y.
    record(
        "weighted_interval",
        "scoringrules.weighted_interval_score",
        lambda y, q, levels: sr.weighted_interval_score(
            y, q[2], q[:2], q[:2:-1], 2 * levels[:2], backend="numba"
        ),
        sets,
    )


def events() -> None:
    chances = rng.uniform(0.05, 0.95, 60).round(1).clip(0.1, 0.9)
    cases: list[Arguments] = [
        ((rng.uniform(size=60) < chances**2).astype(float), chances)
    ]
    from_scoringrules("brier", "brier_score", cases)
    from_scoringrules("log_binary", "log_score", cases)
    record(
        "isotonic",
        "scikit-learn.IsotonicRegression",
        lambda o, p: np.mean((IsotonicRegression().fit_transform(p, o) - o) ** 2),
        cases,
    )
    from_scoringrules(
        "ranked", "rps_score", [(k, np.array([0.1, 0.6, 0.3])) for k in (1, 2, 3)]
    )
    record(
        "binomial",
        "scipy.stats.binom",
        lambda n, p, confidence: stats.binom.interval(confidence, n, p),
        [
            (5, 0.3, 0.9),
            (8760, 0.05, 0.9),
            (100, 0.001, 0.99),
            (40, 0.97, 0.95),
            (10**6, 0.4, 0.9),
        ],
    )


def series() -> None:
    pairs: list[Arguments] = [(draw(20), draw(20))]
    for name in ("mae", "rmse", "additive_bias"):
        score = getattr(continuous, name)
        record(
            name,
            f"scores.continuous.{name}",
            lambda x, y, score=score: score(xr.DataArray(x), xr.DataArray(y)),
            pairs,
        )

    def gridded(y: float, masses: Any) -> Any:
        cdf = np.r_[0, masses.cumsum() / masses.cumsum()[-1]]
        forecast = xr.DataArray(
            cdf, coords={"threshold": -1 + 0.5 * np.arange(len(cdf))}
        )
        return probability.crps_cdf(forecast, xr.DataArray(y)).total

    masses = positive(8)
    record(
        "gridded",
        "scores.probability.crps_cdf",
        gridded,
        [(y, masses) for y in (-1, 0.7, 3)],
    )

    def test(differences: Any, horizon: int) -> list[float]:
        table = xr.DataArray(
            [differences],
            dims=["id", "time"],
            coords={"id": [0], "h": ("id", [horizon])},
        )
        result = diebold_mariano(
            table, "id", "h", method="HLN", statistic_distribution="t"
        )
        p_value = 2 * min(
            result.confidence_gt_0.item(), 1 - result.confidence_gt_0.item()
        )
        return [
            result.dm_test_stat.item(),
            p_value,
            result.ci_lower.item(),
            result.ci_upper.item(),
        ]

    smooth = (np.convolve(draw(64), np.ones(5), "valid") - 4).round(1)
    record(
        "diebold_mariano",
        "scores.diebold_mariano",
        test,
        [(smooth, h) for h in (1, 2, 5)],
    )

    def newey_west(values: Any, lags: int) -> Any:
        options = {"maxlags": lags, "use_correction": True}
        return (
            sm.OLS(values, np.ones(len(values)))
            .fit(cov_type="HAC", cov_kwds=options)
            .bse
        )

    record(
        "newey_west",
        "statsmodels.OLS",
        newey_west,
        [(smooth, lags) for lags in (0, 1, 12)],
    )
    record(
        "student_interval",
        "scipy.stats.t",
        lambda n, t: [stats.t.ppf(0.975, n - 1), 2 * stats.t.sf(t, n - 1)],
        [(n, 2.5) for n in (2, 10, 8760, 99_000, 200_000)],
    )


if __name__ == "__main__":
    for section in (ensembles, parametric, quantiles, events, series):
        section()
    lines = (
        f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in entries.items()
    )
    print("{\n" + ",\n".join(lines) + "\n}")
