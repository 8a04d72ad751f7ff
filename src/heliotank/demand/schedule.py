"""From the `[load]` table to a year of hourly draws."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from heliotank.demand.profiles import Profile, profiles
from heliotank.errors import InputError
from heliotank.scenario.load import Load
from heliotank.year import DAYS, HOURS, MONTH_OF_DAY, Series


@dataclass(frozen=True, eq=False)
class Demand:
    """A year of draws. The same load gives the same object, while it is cached."""

    gallons: Series  # in each hour
    recirculating: Series  # 1 in each hour in which the pump runs, else 0
    daily_gallons: float  # on a day with a draw; pipes and the pump are sized from it
    notices: tuple[str, ...]


def demand_of(load: Load) -> Demand:
    """Give the year's draws."""
    return _from_profile(load, "days_per_week" in load.model_fields_set)


@lru_cache(maxsize=64)
def _from_profile(load: Load, week_given: bool) -> Demand:
    profile = profiles()[load.profile]
    daily, notices = _daily_gallons(load, profile)
    if load.hourly_shares is None and profile.stand_in:
        notices.append(
            f"The {profile.name} curve is a stand-in ({profile.curve_source}), "
            "because the calculator's own is not published."
        )
    if profile.weekdays_usual and not week_given:
        notices.append(
            "Hot water is drawn 7 days a week. If the building closes at weekends, "
            "set load.days_per_week = 5."
        )
    shares = np.array(load.hourly_shares or profile.shares)
    is_open = np.arange(DAYS) % 7 < load.days_per_week
    is_open &= ~np.isin(MONTH_OF_DAY + 1, profile.closed_months)
    gallons = np.outer(is_open, daily * (shares / shares.sum())).ravel()
    return Demand(gallons, np.full(HOURS, float(load.recirculation)), daily, tuple(notices))


def _daily_gallons(load: Load, profile: Profile) -> tuple[float, list[str]]:
    if load.daily_volume is not None:
        both = ["load.daily_volume governs, so load.units is not used."]
        return load.daily_volume, both if load.units else []
    assert load.units is not None
    if not profile.gallons_per_unit:
        raise InputError(
            f"load.units: there is no published use per unit for {profile.name}; "
            'give load.daily_volume instead, as "1000 gal".',
            "load.units",
        )
    return profile.daily_gallons(load.units), []
