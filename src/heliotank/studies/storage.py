"""A study's file: CSV, xlsx or HDF5. Each names its study, so that another cannot overwrite it."""

import json
import re
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from heliotank.errors import InputError, one_of
from heliotank.files.atomic import check_writable, replacing
from heliotank.files.cells import as_text, from_text
from heliotank.studies import columns, journal
from heliotank.studies.journal import FORMAT, Block, Journal, journal_path

_HDF5 = (".h5", ".hdf5")
_SUFFIXES = (".csv", ".xlsx", *_HDF5)
_XLSX_ROWS = 1_048_575


def check_output(path: Path, size: int) -> None:
    """Refuse a path that a study of this size cannot be written to."""
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"{path}: name a {one_of(_SUFFIXES[:3])} file for the study.")
    if path.suffix.lower() == ".xlsx" and size > _XLSX_ROWS:
        raise InputError(
            f"{path}: a worksheet holds {_XLSX_ROWS:,} designs, not {size:,}. Use .h5 or .csv."
        )
    check_writable(path)


def write(source: Journal, path: Path) -> None:
    """Write all that a journal holds, atomically."""
    writer = {".csv": _write_csv, ".xlsx": _write_xlsx}.get(path.suffix.lower(), _write_hdf5)
    with replacing(path) as draft:
        writer(source.about, source.blocks(), draft)


def table_of(source: Journal, monthly: bool = False) -> pd.DataFrame:
    """Give all that a journal holds as one table."""
    described = source.about
    parts = [
        _by_month(
            block.table.index,
            dict(zip(described["columns"]["monthly"], block.monthly.T, strict=True)),
        )
        if monthly
        else block.table
        for block in source.blocks()
    ]
    return _described(pd.concat(parts), described)


def load_study(path: str | PathLike[str], *, monthly: bool = False) -> pd.DataFrame:
    """Open a study as a table with a row for each design, or with `monthly` for each of its months.

    A study that was stopped gives the designs that it finished. The table's `attrs` describe it.
    """
    path = Path(path)
    if journal_path(path).exists():
        with journal.opened(journal_path(path)) as source:
            if source.about:
                _check_format(path, source.about)
                return table_of(source, monthly)
    if not path.is_file():
        raise InputError(f"{path} does not exist. Check the name and the folder.")
    if monthly and path.suffix.lower() not in _HDF5:
        raise InputError(f"{path} holds no monthly figures; only an .h5 study does.")
    try:
        return _read_hdf5(path, monthly) if path.suffix.lower() in _HDF5 else _read_sheet(path)
    except InputError:
        raise
    except Exception as error:  # h5py, openpyxl and pandas each have their own for a foreign file
        raise InputError(f"{path} is not a study that Heliotank wrote.") from error


def _write_csv(described: dict[str, Any], blocks: Iterator[Block], path: Path) -> None:
    with path.open(
        "w", encoding="utf-8-sig", newline=""
    ) as file:  # the mark tells Excel the encoding
        for number, (table, _) in enumerate(blocks):
            for name in table.select_dtypes(exclude=["number", "bool", "boolean"]):
                table[name] = table[name].map(as_text)
            table.assign(study=described["study"]).rename(columns=as_text).to_csv(
                file, header=number == 0
            )


def _write_xlsx(described: dict[str, Any], blocks: Iterator[Block], path: Path) -> None:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell

    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Study")
    sheet.freeze_panes = "B2"

    def cell(value: Any) -> Any:
        if not isinstance(value, str) or not value:
            return None if pd.isna(value) or value == "" else value
        text = WriteOnlyCell(sheet, re.sub(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]", " ", value))
        text.data_type = "s"  # never a formula
        return text

    for number, (table, _) in enumerate(blocks):
        whole = table.assign(study=described["study"]).reset_index().astype(object)
        if number == 0:
            sheet.append([cell(name) for name in whole])
        for row in whole.itertuples(index=False):
            sheet.append([cell(value) for value in row])
    book.save(path)


def _write_hdf5(described: dict[str, Any], blocks: Iterator[Block], path: Path) -> None:
    import h5py

    # Through a Python file, a full disk is an ordinary OSError.
    with path.open("w+b") as raw, h5py.File(raw, "w") as file:
        for name, value in described.items():
            file.attrs[name] = json.dumps(value) if isinstance(value, dict) else value
        for table, monthly in blocks:
            arrays = {"design": table.index.to_numpy()}
            for name in table:
                group = "inputs" if name in described["inputs"] else "annual"
                column = (
                    table[name].astype(float) if table[name].dtype == "boolean" else table[name]
                )
                arrays[f"{group}/{_dataset_name(name)}"] = column.to_numpy()
            for name, values in zip(described["columns"]["monthly"], monthly.T, strict=True):
                arrays[f"monthly/{name}"] = values.T
            for name, values in arrays.items():
                if name not in file:
                    rest = values.shape[1:]
                    dtype = h5py.string_dtype() if values.dtype == object else values.dtype
                    chunks = (min(described["designs"], 4096), *rest)
                    file.create_dataset(
                        name, (0, *rest), dtype, maxshape=(None, *rest), chunks=chunks
                    )
                file[name].resize(len(file[name]) + len(values), axis=0)
                file[name][len(file[name]) - len(values) :] = values


def _read_hdf5(path: Path, monthly: bool) -> pd.DataFrame:
    import h5py

    with h5py.File(path, "r") as file:
        described = {
            name: getattr(value, "item", lambda v=value: v)() for name, value in file.attrs.items()
        }
        _check_format(path, described)
        described |= {
            name: json.loads(described[name]) for name in ("scenario", "files", "inputs", "columns")
        }
        index, names = pd.Index(file["design"][:], name="design"), described["columns"]
        if monthly:
            figures = {name: file[f"monthly/{name}"][:].T for name in names["monthly"]}
            return _described(_by_month(index, figures), described)
        table = {}
        for name in dict.fromkeys([*described["inputs"], *names["numbers"], *names["texts"]]):
            data = file["inputs" if name in described["inputs"] else "annual"][_dataset_name(name)]
            if data.dtype == object:
                table[name] = pd.Series(data.asstr()[:], index, str)
            else:
                table[name] = pd.Series(
                    data[:], index, "boolean" if name in columns.FLAGS else None
                )
    return _described(pd.DataFrame(table), described)


def _read_sheet(path: Path) -> pd.DataFrame:
    options = {"index_col": "design", "keep_default_na": False, "na_values": [""]}
    if path.suffix.lower() == ".csv":
        table = pd.read_csv(path, float_precision="round_trip", low_memory=False, **options).map(
            lambda cell: from_text(cell) if isinstance(cell, str) else cell
        )
    else:
        table = pd.read_excel(path, **options)
    study = table.pop("study")
    texts = [name for name in columns.TEXTS if name in table]
    table[texts] = table[texts].astype(object).fillna("").astype(str)
    inputs = dict.fromkeys(name for name in table if name not in columns.OURS)
    return _described(table, {"study": study.iloc[0] if len(study) else None, "inputs": inputs})


def _check_format(path: Path, described: dict[str, Any]) -> None:
    if described["kind"] != "heliotank study":
        raise InputError(f"{path} is not a study that Heliotank wrote.")
    if described["format"] > FORMAT:
        raise InputError(f"{path} has format {described['format']}; upgrade Heliotank to open it.")


def _by_month(designs: pd.Index, figures: dict[str, Any]) -> pd.DataFrame:
    """Tabulate figures that are each a (month, design) array."""
    index = pd.MultiIndex.from_product([designs, range(1, 13)], names=["design", "month"])
    return pd.DataFrame({name: np.ravel(values.T) for name, values in figures.items()}, index)


def _described(table: pd.DataFrame, described: dict[str, Any]) -> pd.DataFrame:
    table.attrs = {key: value for key, value in described.items() if key not in ("kind", "columns")}
    table.attrs["inputs"] = list(described["inputs"])
    return table


def _dataset_name(column: str) -> str:
    return "%2E" if column == "." else column.replace("%", "%25").replace("/", "%2F")
