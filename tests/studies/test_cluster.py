"""A real Dask scheduler and two worker processes, on loopback."""

import json
import os
import subprocess
import sys
import time

import pandas as pd
import pytest
from support import APARTMENTS, cli, scenario

import heliotank

distributed = pytest.importorskip("distributed")


@pytest.fixture
def cluster(tmp_path):
    """Yield the scheduler's address and the workers, which have no weather of their own."""
    card = tmp_path / "scheduler.json"
    shared = [
        "--host",
        "127.0.0.1",
        "--scheduler-file",
        str(card),
        "--no-dashboard",
        "--dashboard-address",
        "127.0.0.1:0",
    ]
    environment = os.environ | {"HELIOTANK_WEATHER_DIR": str(tmp_path / "none")}
    worker = ["worker", "--nthreads", "1", "--no-nanny"]
    processes = [
        subprocess.Popen(
            [sys.executable, "-m", "dask", *role, *shared],
            env=environment,
            cwd=tmp_path,
            stderr=subprocess.DEVNULL,
        )
        for role in (["scheduler", "--port", "0"], worker, worker)
    ]
    try:
        for _ in range(600):
            if card.exists() and card.read_text().strip().endswith("}"):
                break
            time.sleep(0.1)
        yield json.loads(card.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_sweep_survives_the_loss_of_a_worker(cluster, official, tmp_path):
    address, workers = cluster
    (load := tmp_path / "load.csv").write_text("gallons\n" + "40\n" * 24)
    base, vary = (
        scenario({"load.file": load}),
        {"site.climate_zone": [3, 12], "array.count": range(0, 60)},
    )

    def kill_one(done, total):
        if 0 < done < total:
            workers[0].kill()

    with distributed.Client(address, set_as_default=False) as client:
        client.wait_for_workers(2)
        remote = heliotank.sweep(base, vary, scheduler=client, progress=kill_one)
    assert workers[0].poll() is not None
    assert set(remote["weather.source"]) == {"official", ""}
    pd.testing.assert_frame_equal(remote, heliotank.sweep(base, vary), check_exact=True)

    out = tmp_path / "out.csv"
    assert (
        cli(
            "sweep", APARTMENTS, "--vary", "array.count=14", "--out", out, "--scheduler", address
        ).returncode
        == 0
    )
    assert (
        heliotank.load_study(out)["savings.total_kwh"][0]
        == heliotank.simulate(APARTMENTS).savings.total_kwh
    )
