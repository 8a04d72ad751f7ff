"""The data folders that ship with the package."""

import csv
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
DATA = PACKAGE / "_data" if (PACKAGE / "_data").is_dir() else PACKAGE.parents[1]
"""Holds `weather`, `profiles` and `scenarios`: inside a wheel, or beside `src` in a checkout."""


def shipped_table(path: Path) -> list[dict[str, str]]:
    """Read one of our own CSV tables, whose comment lines begin with #."""
    lines = path.read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))
