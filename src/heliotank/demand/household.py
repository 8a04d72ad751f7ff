"""A household's hot water use, by Lutz, Liu, McMahon, Dunham and McGrue (LBL-37805, 1996)."""

import math

from heliotank.errors import InputError
from heliotank.scenario.household import Household


def dishwasher_use(people: float) -> float:
    """Give a dishwasher's gallons a day."""
    return 0.692 * people + 1.335 * math.sqrt(people)


def clothes_washer_use(people: float) -> float:
    """Give a clothes washer's gallons a day."""
    return 1.1688 * people + 4.7737 * math.sqrt(people)


def daily_use(home: Household, thermostat: float, inlet: float, air: float) -> float:
    """Give the average gallons a day. The hot water, mains and outdoor air are in °F."""
    gallons = (
        -1.78
        + 0.9744 * home.people
        + 6.3933 * home.ages_0_5
        + 10.5178 * home.ages_6_13
        + 15.3052 * (home.ages_14_64 + home.ages_65_up)
        - 0.1277 * thermostat
        + 0.1437 * home.tank_volume
        - 0.1794 * inlet
        + 0.5155 * air
        + 10.2191 * home.at_home
        - (0.0 if home.dishwasher else dishwasher_use(home.people))
        - (0.0 if home.clothes_washer else clothes_washer_use(home.people))
    )
    gallons *= (0.379 if home.seniors_only else 1.0) * (1.0 if home.pays else 1.3625)
    if gallons < 1:
        raise InputError(
            f"The household equation gives {gallons:.1f} gallons a day, so this home is outside "
            "its "
            "range; give the daily volume yourself.",
            "load.household.ages_14_64",
        )
    return gallons
