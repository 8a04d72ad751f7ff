"""Running a plan, saving as it goes, and taking it up again where it stopped."""

import glob
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from heliotank.errors import InputError
from heliotank.studies import journal, storage
from heliotank.studies.journal import Journal, journal_path
from heliotank.studies.plan import Plan
from heliotank.studies.workers import started, work_through

Progress = Callable[[int, int], object]
"""Is told how many designs are done, and of how many."""


class Resources(NamedTuple):
    """What a study runs on, and who hears of its progress."""

    workers: int | None = None
    scheduler: Any = None
    progress: Progress | None = None


def run_in_memory(plan: Plan, resources: Resources) -> pd.DataFrame:
    """Run a plan, and give its table."""
    with journal.opened(None) as store:
        store.begin(plan)
        _fill(store, plan, resources)
        return storage.table_of(store)


def run_to_file(plan: Plan, out: Path, overwrite: bool, resources: Resources) -> None:
    """Run what is left of a plan. Until it is whole, its journal lies beside the file."""
    storage.check_output(out, plan.size)
    partial = journal_path(out)
    if overwrite:
        partial.unlink(missing_ok=True)
    elif _is_finished(plan, out):
        return
    for draft in out.parent.glob(f".{glob.escape(out.stem[:100])}.*.draft{out.suffix}"):
        draft.unlink()  # left by a run that was killed as it wrote

    with journal.opened(partial) as store:
        store.begin(plan)
        if overwrite or not out.exists():
            storage.write(store, out)
        try:
            _fill(store, plan, resources)
        except BaseException:
            with suppress(InputError):  # on a full disk, the journal alone is kept
                storage.write(store, out)
            raise
        storage.write(store, out)
    partial.unlink(missing_ok=True)


def _is_finished(plan: Plan, out: Path) -> bool:
    """Tell whether the file already holds this whole study. Refuse one that holds anything else."""
    found, finished = None, False
    if journal_path(out).exists():
        with journal.opened(journal_path(out)) as store:
            found = store.about.get("study")
    if found is None and out.exists() and out.stat().st_size:
        found = "another file"
        with suppress(InputError):
            table = storage.load_study(out)
            found, finished = table.attrs["study"], len(table) == plan.size
    if found not in (None, plan.identity):
        raise InputError(
            f"{out} already holds something else: other inputs, other weather or another version's "
            "results. Choose another name, or pass --overwrite (overwrite=True) to replace it."
        )
    return finished


def _fill(store: Journal, plan: Plan, resources: Resources) -> None:
    missing = store.missing(plan.size)
    done, report = plan.size - len(missing), resources.progress or (lambda done, total: None)
    report(done, plan.size)
    with started(resources.workers, resources.scheduler) as workers, closing(work_through(plan, missing, workers)) as chunks:
        for indices, outcomes in chunks:
            store.add(plan, indices, outcomes)
            done += len(indices)
            report(done, plan.size)
