"""Writes fixtures/conversion/pvlib.json: each PV step, and yearly energies, from pvlib.

Usage: VRE_DATA_DIR=... python pv_against_pvlib.py
"""

import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

FIXTURE = Path(__file__).parents[1] / "fixtures" / "conversion" / "pvlib.json"
HOURS = np.arange(8760)
MIDDLES = pd.date_range("2023-01-01 00:30", periods=len(HOURS), freq="h", tz="UTC")
# Latitude, longitude, elevation, tilt, azimuth.
SITES = [
    (60, 25, 0, 45, 180),
    (69, 25, 0, 45, 180),
    (69, 19, 0, 90, 90),
    (-33, -70, 2500, 20, 10),
]


def sun_at(
    times: pd.DatetimeIndex, latitude: float, longitude: float, elevation: float
) -> pd.DataFrame:
    """The NREL solar position, and the irradiance above the atmosphere."""
    sun = pvlib.solarposition.get_solarposition(times, latitude, longitude, elevation)
    return pd.DataFrame(
        {
            "zenith": sun.apparent_zenith,
            "azimuth": sun.azimuth,
            "extra": pvlib.irradiance.get_extra_radiation(times),
        }
    )


def convert(steps: pd.DataFrame, tilt: float, azimuth: float) -> pd.DataFrame:
    """Adds plane irradiance, module temperature and power to sun and weather."""
    light = (steps.zenith, steps.azimuth, steps.dni, steps.ghi, steps.dhi, steps.extra)
    for model in ("isotropic", "haydavies"):
        plane = pvlib.irradiance.get_total_irradiance(
            tilt, azimuth, *light, model=model
        )
        steps[model] = plane.poa_global
    steps["module"] = pvlib.temperature.faiman(steps.haydavies, steps.air, steps.wind)
    for cell in ("csi", "cis", "cdte"):
        power = pvlib.pvarray.huld(steps.haydavies, steps.module, 1.0, cell_type=cell)
        steps[cell] = power.clip(lower=0)
    return steps


def split(steps: pd.DataFrame) -> pd.DataFrame:
    """Sets the direct and diffuse parts by the Erbs model."""
    parts = pvlib.irradiance.erbs(steps.ghi, steps.zenith, steps.index)
    return steps.assign(dni=parts.dni, dhi=parts.dhi)


def made_up_year(site: tuple[int, int, int, int, int]) -> dict[str, object]:
    """A year of weather that the Rust test makes by the same formulas."""
    latitude, longitude, elevation, tilt, azimuth = site
    steps = sun_at(MIDDLES, latitude, longitude, elevation)
    air_mass = pvlib.atmosphere.get_absolute_airmass(
        pvlib.atmosphere.get_relative_airmass(steps.zenith),
        pvlib.atmosphere.alt2pres(elevation),
    )
    clear = pvlib.clearsky.ineichen(steps.zenith, air_mass, 3.0, elevation, steps.extra)
    steps = steps.join(clear.add_prefix("clear_"))
    steps["hour"] = HOURS
    steps["ghi"] = steps.clear_ghi * (0.1 + 0.9 * (HOURS * 0.618034 % 1))
    steps["air"] = 5 - 15 * np.cos(2 * np.pi * HOURS / len(HOURS))
    steps["wind"] = 1.0
    steps = convert(split(steps), tilt, azimuth)
    return {
        "site": site,
        "clear_ghi_wh": round(steps.clear_ghi.sum(), 1),
        "full_load_hours": round(steps.csi.sum(), 3),
        "clipped_hours": round((0.9 * steps.csi).clip(upper=0.6).sum(), 3),
        "steps": steps.iloc[::131].round(5).to_dict("list"),
    }


def measured_years() -> dict[str, list[float]]:
    """Full-load hours in the FMI test reference years: split, then measured parts."""
    folder = Path(os.environ["VRE_DATA_DIR"]) / "weather" / "fmi-try2020"
    hours = {}
    for site in pd.read_csv(folder / "sites.csv").itertuples():
        data = pd.read_csv(folder / f"{site.site}.csv", index_col=0, parse_dates=True)
        data.columns = ["ghi", "dhi", "dni", "wind", "air"]
        data.index -= pd.Timedelta(minutes=30)
        sun = sun_at(data.index, site.lat_deg, site.lon_deg, site.elevation_m)
        steps = pd.concat([sun, data], axis=1)
        cases = (split(steps), steps)
        hours[site.site] = [round(convert(c, 45, 180).csi.sum(), 3) for c in cases]
    return hours


if __name__ == "__main__":
    reference = {
        "pvlib": pvlib.__version__,
        "sites": [made_up_year(site) for site in SITES],
        "measured": measured_years(),
    }
    FIXTURE.write_text(json.dumps(reference, separators=(",", ":")) + "\n")
