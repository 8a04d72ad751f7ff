"""A study's result columns, taken from the result's own fields."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from operator import attrgetter
from typing import Any, get_args, get_origin, get_type_hints

from heliotank.results.result import Month, Result


def _figures(record: Any, prefix: str = "") -> Iterator[tuple[str, type]]:
    hints = get_type_hints(record)
    for member in fields(record):
        hint = hints[member.name]
        if is_dataclass(hint):
            yield from _figures(hint, f"{prefix}{member.name}.")
        elif member.repr and get_origin(hint) is not list:
            yield prefix + member.name, (get_args(hint) or (hint,))[0]


_ANNUAL = {
    name: kind for name, kind in _figures(Result) if name not in ("format", "version", "name")
}
NUMBERS = [name for name, kind in _ANNUAL.items() if kind is not str]
FLAGS = [name for name, kind in _ANNUAL.items() if kind is bool]
_WORDS = [name for name, kind in _ANNUAL.items() if kind is str]
TEXTS = [*_WORDS, "notices", "error"]
MONTHLY = [name for name, _ in _figures(Month) if name != "month"]
OURS = {"design", "study", *NUMBERS, *TEXTS}

numbers_of = attrgetter(*NUMBERS)
words_of = attrgetter(*_WORDS)
monthly_of = attrgetter(*MONTHLY)
