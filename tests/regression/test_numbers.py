"""Our own numbers. They prove nothing right, but no change moves them unnoticed.

When a change should move them, run this file as a script and read the diff of numbers.csv.
"""

from pathlib import Path

import pandas as pd

import heliotank

CASES = Path(__file__).with_name("numbers.csv")
SCENARIOS = Path(__file__).parents[2] / "scenarios"
FIGURES = [
    "savings.total_kwh",
    "solar.fuel_kwh",
    "base.fuel_kwh",
    "solar.collector_gain_kwh",
    "solar.pump_kwh",
    "incentive.usd",
]


def computed():
    table = pd.read_csv(CASES, keep_default_na=False)
    for index, case in table.iterrows():
        changes = dict(pair.split("=") for pair in case["changes"].split(";") if pair) | {
            "site.source": "built_in"
        }
        result = heliotank.simulate(
            heliotank.load_scenario(SCENARIOS / f"{case['scenario']}.toml", changes)
        ).to_dict()
        table.loc[index, FIGURES] = [
            round(result[group][name], 1) for group, name in (f.split(".") for f in FIGURES)
        ]
    return table


def test_results_have_not_moved():
    pd.testing.assert_frame_equal(
        computed(), pd.read_csv(CASES, keep_default_na=False), rtol=2e-4, atol=0.11
    )


if __name__ == "__main__":
    computed().to_csv(CASES, index=False)
