"""Solves the cases of tests/integration/pypsa.rs with PyPSA and HiGHS.

Writes their series and optimal costs to tests/fixtures/pypsa.json. The system
is the one in that test, but a group of units is a generator for each unit.
"""

import json
import logging
from pathlib import Path

import numpy as np
import pypsa

# The length of each case. A short one squeezes a day's cycle into its hours.
CASE_HOURS = [12, 12, 12, 24, 48]
CO2_PRICE = 30.0
# Fuel prices with their emissions, in EUR for each MWh of fuel.
COAL = 9.0 + 0.34 * CO2_PRICE
GAS = 25.0 + 0.2 * CO2_PRICE
OIL = 55.0 + 0.27 * CO2_PRICE
WOOD = 20.0

Series = dict[str, list[float]]


def draw_series(seed: int, hours: int) -> Series:
    rng = np.random.default_rng(seed)
    day = np.sin(2 * np.pi * (np.arange(hours) / min(hours, 24) - 1 / 3))
    series = {
        "north": 90 + 25 * day + rng.normal(0, 8, hours),
        "south": 270 + 150 * day + rng.normal(0, 25, hours),
        "east": 70 + 20 * day + rng.normal(0, 10, hours),
        "town": 70 - 25 * day + rng.normal(0, 5, hours),
        "wind": np.clip(0.5 + np.cumsum(rng.normal(0, 0.2, hours)), 0, 1),
        "inflow": rng.uniform(20, 150, hours),
    }
    return {name: np.round(values, 2).tolist() for name, values in series.items()}


def add_grid(network: pypsa.Network, series: Series) -> None:
    for node in ["north", "south", "east", "town"]:
        network.add("Bus", node)
        network.add("Load", node, bus=node, p_set=series[node])
        for slack, sign in [("unserved", 1), ("surplus", -1)]:
            network.add(
                "Generator",
                f"{node} {slack}",
                bus=node,
                sign=sign,
                p_nom=1000,
                marginal_cost=3000,
            )
    for start, end, forward, backward, loss in [
        ("north", "south", 60, 40, 0.02),
        ("south", "east", 50, 50, 0.01),
        ("north", "east", 30, 30, 0.0),
    ]:
        for a, b, limit in [(start, end, forward), (end, start, backward)]:
            network.add(
                "Link", f"{a}-{b}", bus0=a, bus1=b, p_nom=limit, efficiency=1 - loss
            )


def add_thermal_units(network: pypsa.Network) -> None:
    network.add(
        "Generator",
        "coal",
        bus="south",
        p_nom=200,
        committable=True,
        p_min_pu=0.4,
        marginal_cost=0.9 * COAL / 0.4 + 3,
        stand_by_cost=0.1 * 200 * COAL / 0.4,
        start_up_cost=2000 + 50 * COAL,
        min_up_time=6,
        min_down_time=4,
        ramp_limit_up=0.15,
        ramp_limit_down=0.15,
        ramp_limit_start_up=0.4,
        ramp_limit_shut_down=0.4,
        up_time_before=0,
        down_time_before=2,
    )
    for number, up_before, down_before in [(1, 1, 0), (2, 0, 1)]:
        network.add(
            "Generator",
            f"gas {number}",
            bus="south",
            p_nom=80,
            committable=True,
            p_min_pu=0.5,
            marginal_cost=GAS / 0.5,
            start_up_cost=400,
            min_up_time=4,
            min_down_time=3,
            up_time_before=up_before,
            down_time_before=down_before,
        )
    network.add("Generator", "oil", bus="south", p_nom=400, marginal_cost=OIL / 0.35)
    network.add("Generator", "boiler", bus="town", p_nom=150, marginal_cost=GAS / 0.9)
    # The CHP unit is a link from its fuel, so its limits are in MW of fuel.
    network.add("Bus", "wood")
    network.add("Generator", "wood", bus="wood", p_nom=1000, marginal_cost=WOOD)
    network.add(
        "Link",
        "chp",
        bus0="wood",
        bus1="east",
        bus2="town",
        efficiency=0.3,
        efficiency2=0.6,
        p_nom=50 / 0.3,
        committable=True,
        p_min_pu=0.5,
        start_up_cost=300,
        up_time_before=0,
    )


def add_wind_and_storage(network: pypsa.Network, series: Series) -> None:
    network.add(
        "Generator",
        "wind",
        bus="east",
        p_nom=160,
        p_max_pu=series["wind"],
        marginal_cost=1,
    )
    network.add(
        "StorageUnit",
        "lake",
        bus="north",
        p_nom=140,
        p_min_pu=0,
        max_hours=600 / 140,
        efficiency_dispatch=0.95,
        inflow=series["inflow"],
        state_of_charge_initial=500,
        marginal_cost=0.5,
    )
    network.add(
        "StorageUnit",
        "battery",
        bus="south",
        p_nom=30,
        max_hours=3,
        efficiency_store=0.9,
        efficiency_dispatch=0.92,
        standing_loss=0.01,
    )


def optimal_cost(series: Series) -> float:
    network = pypsa.Network()
    network.set_snapshots(range(len(series["wind"])))
    add_grid(network, series)
    add_thermal_units(network)
    add_wind_and_storage(network, series)
    _, condition = network.optimize(
        solver_options={"mip_rel_gap": 0.0, "threads": 1, "output_flag": False},
        include_objective_constant=False,
    )
    if condition != "optimal" or network.objective is None:
        raise RuntimeError(condition)
    return float(network.objective)


def main() -> None:
    logging.disable(logging.WARNING)
    cases = []
    for seed, hours in enumerate(CASE_HOURS):
        series = draw_series(seed, hours)
        cases.append({"cost_eur": optimal_cost(series), "series": series})
    reference = {"pypsa_version": pypsa.__version__, "cases": cases}
    path = Path(__file__).parents[1] / "fixtures" / "pypsa.json"
    path.write_text(json.dumps(reference) + "\n")


if __name__ == "__main__":
    main()
