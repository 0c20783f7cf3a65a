"""Writes fixtures/conversion/windpowerlib.json: conversions of a made-up turbine."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
from windpowerlib import density, power_curves, power_output, wind_speed

FIXTURE = Path(__file__).parents[1] / "fixtures" / "conversion" / "windpowerlib.json"
TABLE_MS = pd.Series(np.arange(3.0, 25.5, 1.0))
TABLE_PU = pd.Series(np.minimum(np.sin((TABLE_MS.clip(upper=13) - 2) / 7) ** 3, 1))
TABLE_PU /= TABLE_PU.max()
SPEEDS_MS = np.arange(0.3, 30, 0.7)


def smoothed(method: str) -> dict[str, list[float]]:
    """The smoothed curve, with blocks fine enough to stand for the integral."""
    # The library pads the table with zeros; a point 0.001 m/s on makes
    # that the sudden cut-out that its unsmoothed conversion has.
    speeds = pd.Series([*TABLE_MS, 25.001])
    curve = power_curves.smooth_power_curve(
        speeds,
        pd.Series([*TABLE_PU, 0.0]),
        block_width=0.01,
        wind_speed_range=25.0,
        standard_deviation_method=method,
        turbulence_intensity=0.12,
    ).iloc[:30]
    return {"speeds": list(curve.wind_speed), "powers": list(curve.value.round(6))}


def at_density(kgm3: float) -> list[float]:
    """Power with the curve corrected for density."""
    densities = np.full_like(SPEEDS_MS, kgm3)
    return list(
        power_output.power_curve(SPEEDS_MS, TABLE_MS, TABLE_PU, densities, True)
    )


def with_wakes() -> dict[str, list[float]]:
    """The curve times an efficiency that depends on the speed."""
    efficiency = pd.DataFrame(
        {"wind_speed": [3.0, 7.5, 25.0], "efficiency": [0.8, 0.85, 1]}
    )
    curve = power_curves.wake_losses_to_power_curve(
        TABLE_MS, TABLE_PU, efficiency
    ).dropna()
    return {"speeds": list(curve.wind_speed), "powers": list(curve.value)}


if __name__ == "__main__":
    reference = {
        "table": {"speeds": list(TABLE_MS), "powers": list(TABLE_PU)},
        "speeds": list(SPEEDS_MS),
        "plain": list(power_output.power_curve(SPEEDS_MS, TABLE_MS, TABLE_PU)),
        "thin_air": at_density(1.1),
        "dense_air": at_density(1.4),
        "constant_cp_w": list(
            power_output.power_coefficient_curve(
                SPEEDS_MS, [0, 40], [0.45, 0.45], 100, 1.3
            )
        ),
        "turbulence": smoothed("turbulence_intensity"),
        "area": smoothed("Staffell_Pfenninger"),
        "wakes": with_wakes(),
        "hellman": list(wind_speed.hellman(SPEEDS_MS, 10, 140)),
        "logarithmic": list(wind_speed.logarithmic_profile(SPEEDS_MS, 10, 140, 0.15)),
        "density_kgm3": density.ideal_gas(100_500, 0, 140, 278.15 - 0.0065 * 140),
    }
    FIXTURE.write_text(json.dumps(reference, separators=(",", ":")) + "\n")
