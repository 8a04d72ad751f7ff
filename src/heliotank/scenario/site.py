"""The `[site]` table."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Self

import pydantic

from heliotank.errors import InputError
from heliotank.files.document import Document
from heliotank.scenario.fields import Choice, Count, File, Numbers, Quantity, Table, Text
from heliotank.scenario.units import TEMPERATURE


@dataclass(frozen=True, eq=False)
class ZoneNumber(Count):
    """A climate zone, also as "CZ09" or "Zone 9"."""

    def parse(self, value: object) -> int:
        if isinstance(value, str):
            value = re.sub(r"(?i)^\s*(cec)?\s*(cz|ctz|(climate)?\s*zone)[\s_-]*", "", value)
        return super().parse(value)


@dataclass(frozen=True, eq=False)
class ZipCode(Text):
    """Five digits, with or without four more."""

    def parse(self, value: object) -> str:
        match = re.fullmatch(r"(\d{5})(-\d{4}|\.0)?", super().parse(value), re.A)
        if not match:
            raise ValueError('expected five digits, as in "91101"')
        return match[1]


class Site(Table):
    """Where the project is."""

    climate_zone: Annotated[
        int | None, ZoneNumber("California Energy Commission climate zone.", 1, 16)
    ] = None
    zip_code: Annotated[str | None, ZipCode("A California ZIP code, to look up the zone.")] = None
    weather: Annotated[Path | Document | None, File("A weather file, in place of a zone.")] = None
    source: Annotated[
        str,
        Choice(
            "A zone's weather. auto takes the official file where it is present.",
            ("auto", "official", "built_in"),
            {"builtin": "built_in"},
        ),
    ] = "auto"
    mains: Annotated[
        tuple[float, ...] | None,
        Numbers(
            "Cold water temperature, constant or for each month. Else it follows the air.",
            (1, 12),
            Quantity("", 32, 110, TEMPERATURE),
        ),
    ] = None

    @pydantic.model_validator(mode="after")
    def _one_place(self) -> Self:
        in_zone = self.climate_zone is not None or self.zip_code is not None
        if in_zone and self.weather is not None:
            raise InputError(
                "site.weather and a climate zone or ZIP code are both given; remove one.",
                "site.weather",
            )
        if not in_zone and self.weather is None:
            raise InputError(
                "site: give a climate_zone (1 to 16), a zip_code or a weather file.",
                "site.climate_zone",
            )
        return self
