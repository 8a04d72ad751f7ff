"""Derive weather/monthly.csv from the official files, which `heliotank weather fetch` downloads."""

from dataclasses import asdict

import numpy as np

from heliotank.climate.built_in import FIGURES
from heliotank.climate.site import climate_of
from heliotank.climate.synthetic import QUANTILES, describe
from heliotank.climate.zones import zones
from heliotank.files.atomic import write_text
from heliotank.scenario.site import Site

HEADING = f"""\
# Monthly figures of the California Energy Commission's CTZRV2 weather files, from which the
# built-in years are generated. scripts/derive_monthly_weather.py writes it, and MonthlyClimate
# gives the units.
# clearness holds the quantiles {" ".join(map(str, QUANTILES))} of the daily clearness index.
"""


def monthly_table() -> str:
    """Give the table's text."""
    lines = []
    for zone in zones():
        figures = asdict(describe(climate_of(Site(climate_zone=zone, source="official")).weather))
        for month in range(12):
            values = (np.atleast_1d(figure[month]) for figure in figures.values())
            cells = (" ".join(f"{number:.3f}" for number in value) for value in values)
            lines.append(",".join([str(zone), str(month + 1), *cells]))
    return HEADING + "\n".join([",".join(["zone", "month", *figures]), *lines]) + "\n"


if __name__ == "__main__":
    write_text(FIGURES, monthly_table())
