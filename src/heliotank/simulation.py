"""One project, from scenario to result."""

from dataclasses import replace

from heliotank.climate.site import OfficialFiles
from heliotank.plant.design import Design, design
from heliotank.results.assemble import assemble
from heliotank.results.hourly import hourly_table
from heliotank.results.incentive import terms_of
from heliotank.results.result import Result
from heliotank.scenario.loading import ScenarioLike, load_scenario
from heliotank.scenario.schema import Scenario
from heliotank.year import HOURS, MONTH_ENDS


def simulate(scenario: ScenarioLike, *, hourly: bool = False) -> Result:
    """Step a solar system and its conventional twin through a year, and compare them.

    With `hourly`, the result also holds a table of the 8,760 hours. Raises `InputError`.
    """
    sized = prepare(load_scenario(scenario))
    from heliotank.engine.run import run  # numba loads only once the input is known to be good

    jobs = [sized.solar, sized.base]
    result = assemble(sized, *run(jobs, MONTH_ENDS))
    if hourly:
        return replace(result, _hourly=hourly_table(sized, *run(jobs, range(1, HOURS + 1))))
    return result


def prepare(scenario: Scenario, official: OfficialFiles | None = None) -> Design:
    """Size a scenario, raising every `InputError` that it can have."""
    terms_of(scenario)
    return design(scenario, official)
