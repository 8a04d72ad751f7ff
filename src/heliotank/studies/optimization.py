"""Finding the best design of a grid while simulating only a part of it.

A spread of designs is simulated first. A surrogate of their results then picks those that could
still beat the best, round after round, until it sees none and the best's neighbours are all known.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from heliotank.errors import InputError
from heliotank.results.result import Result
from heliotank.scenario import units
from heliotank.scenario.fields import Choice, Input, Quantity, parsed
from heliotank.scenario.loading import ScenarioLike, validate
from heliotank.scenario.schema import Scenario
from heliotank.simulation import simulate
from heliotank.studies import columns, grids, journal, storage, surrogate
from heliotank.studies.candidates import Candidates, Limits, candidates
from heliotank.studies.running import Progress
from heliotank.studies.workers import outcomes, started
from heliotank.year import Series

MOST_DESIGNS = 100_000
ALL_UP_TO = 128
"""So few designs are simply all simulated."""
FIRST_ROUND, ROUND, FOR_THE_FRONT = 48, 16, 24
DOUBT = 2.5
"""Standard deviations that a design is given the benefit of."""
GOALS = {
    "npv": "economics.npv_usd",
    "annual_cost": "economics.annual_reduced_cost_usd",
    "solar_fraction": "solar_fraction",
}
COST, SAVINGS = "economics.installed_cost_usd", "savings.total_kwh"

Picks = NDArray[np.intp]


@dataclass(frozen=True)
class Optimum:
    """What `optimize` found. If no design qualifies, `scenario` is None and `message` says why."""

    scenario: Scenario | None
    result: Result | None = field(repr=False)
    changes: dict[str, Any]  # the winner's varied keys
    message: str
    front: pd.DataFrame = field(repr=False)  # simulated designs that no cheaper one outsaves
    table: pd.DataFrame = field(repr=False)  # every simulated design


def optimize(
    scenario: ScenarioLike,
    vary: Mapping[str, Any],
    *,
    goal: str | None = None,
    solar_fraction: float | str | None = None,
    max_area: str | None = None,
    budget: float | str | None = None,
    sizing_rules: bool = False,
    workers: int | None = None,
    progress: Progress | None = None,
) -> Optimum:
    """Find the best design among every combination of `vary`, which is as in `sweep`.

    `goal` is "npv" (the default), "annual_cost", or "solar_fraction": the cheapest design that
    reaches `solar_fraction`. `max_area` (as "80 m2") limits the collectors' area and `budget` the
    installed cost; `sizing_rules` keeps to the program's.
    """
    goal = _option("goal", Choice("", tuple(GOALS)), goal) or (
        "npv" if solar_fraction is None else "solar_fraction"
    )
    target = _option(
        "solar_fraction", Quantity("", 0, 1, units.FRACTION, 'write 0.6 or "60%"'), solar_fraction
    )
    if (goal == "solar_fraction") != (target is not None):
        raise InputError(
            "The goal solar_fraction and a solar fraction to reach go together; give both or "
            "neither."
        )
    limits = Limits(
        _option("max_area", Quantity("", 0, 1e9, units.AREA), max_area),
        _option("budget", Quantity("", 0, 1e12, units.MONEY), budget),
        sizing_rules,
    )
    plan = grids.grid(scenario, vary, MOST_DESIGNS)
    pool = candidates(plan, limits)
    search = _Search(pool, goal, target, min(max(plan.size // 6, ALL_UP_TO), 800))

    with journal.opened(None) as store, started(workers) as team:
        store.begin(plan)
        for picks in search.rounds():
            designs = pool.designs[picks].tolist()
            found = outcomes(plan, designs, team)
            store.add(plan, designs, found)
            search.learn(picks, np.array([outcome.numbers for outcome in found]))
            if progress:
                progress(int(search.tried.sum()), max(search.most, int(search.tried.sum())))
        table = storage.table_of(store)

    ordered = table.dropna(subset=SAVINGS).sort_values([COST, SAVINGS], ascending=[True, False])
    front = ordered[ordered[SAVINGS] > ordered[SAVINGS].cummax().shift(fill_value=-np.inf)]
    if (best := search.best()) is None:
        return Optimum(None, None, {}, _why_none(pool, table, target), front, table)
    index = int(pool.designs[best])
    winner = validate(plan.given(index))
    message = (
        f"The best of {plan.size:,} designs, of which {len(pool.designs):,} keep within the "
        f"limits and {len(table):,} were simulated."
    )
    return Optimum(winner, simulate(winner), plan.row(index), message, front, table)


class _Search:
    """Chooses what to simulate next. Picks are positions among the candidates."""

    def __init__(self, pool: Candidates, goal: str, target: float | None, most: int) -> None:
        self.pool, self.goal, self.target = pool, goal, target
        self.most = min(most, len(pool.designs))
        self.tried = np.zeros(len(pool.designs), dtype=bool)
        self.merit = np.full(len(pool.designs), np.nan)  # more is better
        self.savings = self.merit.copy()

    def rounds(self) -> Iterator[Picks]:
        """Yield each round's picks. `learn` must be told their results before the next."""
        if len(self.tried) <= ALL_UP_TO:
            yield from [np.arange(len(self.tried))] if len(self.tried) else []
            return
        yield self._spread(FIRST_ROUND)
        while self.tried.sum() < self.most and len(picks := self._promising()):
            yield picks
        if len(picks := self._on_the_front()):
            yield picks

    def learn(self, picks: Picks, numbers: Series) -> None:
        """Take in some designs' annual figures."""
        sign = -1 if self.goal == "annual_cost" else 1
        self.tried[picks] = True
        self.merit[picks] = sign * numbers[:, columns.NUMBERS.index(GOALS[self.goal])]
        self.savings[picks] = numbers[:, columns.NUMBERS.index(SAVINGS)]

    def best(self) -> int | None:
        """Give the best design so far that qualifies."""
        able = np.flatnonzero(self.merit >= (-np.inf if self.target is None else self.target))
        cost = self.pool.cost[able] * (self.target is not None)
        return int(able[np.lexsort((-self.merit[able], cost))[0]]) if len(able) else None

    def _spread(self, count: int) -> Picks:
        """Pick designs far from each other and from those tried, beginning with the dearest."""
        distance = np.where(self.tried, -1.0, 1e9 + self.pool.cost / max(self.pool.cost.max(), 1.0))
        picks = []
        for _ in range(min(count, int((~self.tried).sum()))):
            picks.append(int(np.argmax(distance)))
            distance = np.minimum(
                distance, ((self.pool.points - self.pool.points[picks[-1]]) ** 2).sum(axis=1)
            )
            distance[picks[-1]] = -1.0
        return np.array(picks, dtype=np.intp)

    def _guess(self, values: Series) -> tuple[Series, Series]:
        known = ~np.isnan(values)
        return surrogate.guess(self.pool.points[known], values[known], self.pool.points)

    def _promising(self) -> Picks:
        if np.isnan(self.merit).all():
            return self._spread(ROUND)
        mean, spread = self._guess(self.merit)
        best, cost, untried = self.best(), self.pool.cost, ~self.tried
        if self.target is None or best is None:
            bar, likeliest = np.nanmax(self.merit), -mean
        else:
            untried &= cost < cost[best]
            bar, likeliest = (
                self.target,
                np.where(mean >= self.target, cost - cost.max() - 1, self.target - mean),
            )
        centre = int(np.nanargmax(self.merit)) if best is None else best
        beside = np.abs(self.pool.positions - self.pool.positions[centre]).sum(axis=1) == 1
        hopeful = np.flatnonzero(untried & (beside | (mean + DOUBT * spread > bar)))
        # Half go to the likeliest, and half to those that have most room to surprise.
        safe = hopeful[np.argsort(likeliest[hopeful])][: ROUND // 2]
        bold = hopeful[np.argsort(-(mean + DOUBT * spread)[hopeful])]
        return np.array(list(dict.fromkeys([*safe, *bold[:ROUND]]))[:ROUND], dtype=np.intp)

    def _on_the_front(self) -> Picks:
        """Pick designs along the guessed front of cost against savings."""
        if np.isnan(self.savings).all():
            return np.array([], dtype=np.intp)
        mean, _ = self._guess(self.savings)
        order = np.lexsort((-mean, self.pool.cost))
        front = order[mean[order] >= np.maximum.accumulate(mean[order])]
        picks = np.unique(front[np.linspace(0, len(front) - 1, FOR_THE_FRONT).astype(int)])
        return picks[~self.tried[picks]]


def _option(name: str, kind: Input, value: Any) -> Any:
    return None if value is None else parsed(name, kind, value)


def _why_none(pool: Candidates, table: pd.DataFrame, target: float | None) -> str:
    if table["solar_fraction"].notna().any():
        return (
            f"No design qualifies: the highest solar fraction found within the limits is "
            f"{table['solar_fraction'].max():.1%}, short of {target:.1%}. Allow more collectors "
            "or storage."
        )
    reasons = pool.excluded + Counter(table["error"])
    return "No design qualifies. " + " ".join(
        f"For {n:,}: {reason}" for reason, n in reasons.most_common(3)
    )
