"""Reading a weather file."""

import io
from functools import lru_cache

import numpy as np

from heliotank.climate.weather import Place, Weather, sky_from_dew_point, sky_from_infrared
from heliotank.errors import InputError
from heliotank.files.document import Document
from heliotank.files.text import decode
from heliotank.year import HOURS


@lru_cache(maxsize=32)
def read_weather(document: Document) -> Weather:
    """Read an hourly EPW file."""
    text = decode(document)
    try:
        location = text.partition("\n")[0].split(",")
        place = Place(*map(float, location[6:10]))
        columns = (6, 7, 12, 13, 14, 15, 21)
        rows = np.loadtxt(io.StringIO(text), delimiter=",", skiprows=8, usecols=columns, ndmin=2)
    except (ValueError, TypeError) as error:
        raise InputError(f"{document.name} is not an EPW weather file: {error}") from None
    if len(rows) != HOURS:
        raise InputError(f"{document.name} has {len(rows):,} rows; a year needs {HOURS:,}.")
    air, dew_point, infrared, ghi, dni, dhi, wind = rows.T.copy()
    sky = np.where(infrared < 9999, sky_from_infrared(infrared), sky_from_dew_point(air, dew_point))
    return Weather(document.name, "file", document.sha256, place, ghi, dni, dhi, air, sky, wind)
