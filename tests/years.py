"""One year of weather, written in several formats."""

from functools import cache

import numpy as np
import pandas as pd

from heliotank.climate.built_in import built_in_year
from heliotank.climate.zones import zones


@cache
def _hours():
    year = built_in_year(zones()[12])
    table = pd.DataFrame(
        {name: getattr(year, name).round().astype(int) for name in ("ghi", "dni", "dhi")}
    )
    table = table.assign(
        air=year.air.round(1), dew=(year.air - 8).round(1), wind=year.wind.round(1)
    )
    return list(table.set_index(pd.date_range("2018", periods=8760, freq="h")).itertuples())


def ghi():
    return np.array([hour.ghi for hour in _hours()], dtype=float)


def epw(longitude=-121.5, zone=-8, per_hour=1):
    rows = (
        f"2018,{h.Index.month},{h.Index.day},{h.Index.hour + 1},{60 * (i + 1) // per_hour},"
        f"?,{h.air},{h.dew},50,101325,"
        f"9999,9999,9999,{h.ghi},{h.dni},{h.dhi},0,0,0,0,180,{h.wind}\n"
        for h in _hours()
        for i in range(per_hour)
    )
    header = f"LOCATION,Bärenfeld,CA,USA,test,1,38.5,{longitude},{zone},5\nDESIGN CONDITIONS,0\n"
    header += (
        "TYPICAL/EXTREME PERIODS,0\nGROUND TEMPERATURES,0\nHOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0\n"
    )
    return (
        header
        + f"COMMENTS 1,\nCOMMENTS 2,\nDATA PERIODS,1,{per_hour},Data,Monday,1/1,12/31\n"
        + "".join(rows)
    )


def tmy3():
    rows = (
        f"{h.Index:%m/%d/%Y},{h.Index.hour + 1:02}:00,"
        f"{h.ghi},{h.dni},{h.dhi},{h.air},{h.dew},{h.wind}\n"
        for h in _hours()
    )
    names = (
        "Date (MM/DD/YYYY),Time (HH:MM),GHI (W/m^2),DNI (W/m^2),DHI (W/m^2),Dry-bulb "
        "(C),Dew-point (C),Wspd (m/s)"
    )
    return f"1,Bärenfeld,CA,-8.0,38.5,-121.5,5\n{names}\n" + "".join(rows)


def sam(minute=30, columns=("GHI", "DNI", "DHI"), in_utc=False):
    rows = (
        f"2018,{t.month},{t.day},{t.hour},{minute},"
        f"{','.join(str(getattr(h, c.lower())) for c in columns)},"
        f"{h.air},{h.dew},{h.wind}\n"
        for h in (_hours()[-8:] + _hours()[:-8] if in_utc else _hours())
        for t in [h.Index + pd.Timedelta(hours=8 * in_utc)]
    )
    site = (
        "Source,City,Latitude,Longitude,Time Zone,Elevation,Local Time "
        f"Zone\ntest,Bärenfeld,38.5,-121.5,{0 if in_utc else -8},5,-8\n"
    )
    return (
        f"{site}Year,Month,Day,Hour,Minute,{','.join(columns)},Temperature,Dew Point,Wind Speed\n"
        + "".join(rows)
    )


def pvgis():
    rows = (
        f"{h.Index + pd.Timedelta(hours=8):%Y%m%d:%H%M},"
        f"{h.air},55.5,{h.ghi},{h.dni},{h.dhi},{h.wind}\n"
        for h in _hours()[-8:] + _hours()[:-8]
    )
    site = (
        "Latitude (decimal degrees): 38.500\nLongitude (decimal degrees): -121.500\nElevation "
        "(m): 5.0\n"
    )
    header = (
        "Irradiance Time Offset (h): "
        "0.5\nmonth,year\n1,2018\ntime(UTC),T2m,RH,G(h),Gb(n),Gd(h),WS10m\n"
    )
    return site + header + "".join(rows) + "\nT2m: 2-m air temperature (degree Celsius)\n"


def with_cells(text, rows, columns, value):
    """Overwrite some cells. Rows count from 1, as messages do."""
    lines = text.split("\n")
    for row in rows:
        cells = lines[row - 1].split(",")
        lines[row - 1] = ",".join(value if i in columns else cell for i, cell in enumerate(cells))
    return "\n".join(lines)
