"""A file of every released format still opens whole. Never regenerate one of them."""

import json
from pathlib import Path

import pytest

import heliotank

STORED = Path(__file__).with_name("stored")


def test_scenario_format_1():
    result = heliotank.simulate(STORED / "scenario-1.toml")
    assert result.inputs["storage.volume"].value == pytest.approx(739.68, abs=0.01)
    assert sum(setting.source == "given" for setting in result.inputs.values()) == 31


def test_result_format_1():
    stored = json.loads((STORED / "result-1.json").read_text(encoding="utf-8"))
    opened = heliotank.load_result(STORED / "result-1.json")
    assert opened.to_dict() == stored
    assert opened.monthly["savings.total_kwh"].sum() == pytest.approx(opened.savings.total_kwh)
    with pytest.raises(heliotank.InputError, match="upgrade"):
        heliotank.load_result(stored | {"format": 99})


def test_study_format_1():
    table = heliotank.load_study(STORED / "study-1.h5")
    stored = json.loads((STORED / "result-1.json").read_text(encoding="utf-8"))
    assert list(table["array.count"]) == [0, 14]
    assert table["error"][0].startswith("array.count = 0")
    assert table["savings.total_kwh"][1] == stored["savings"]["total_kwh"]
    months = heliotank.load_study(STORED / "study-1.h5", monthly=True)
    assert months.loc[(1, 7), "solar.fuel_kwh"] == stored["monthly"][6]["solar"]["fuel_kwh"]
