"""The HDF5 study: attributes that describe it, and a dataset for each column."""

import io
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from heliotank.studies import columns
from heliotank.studies.journal import Block, by_month, check_format, with_attrs


class _Forbearing(io.FileIO):
    """A file that keeps a failed write to itself until asked. HDF5 can crash after seeing one."""

    _failure: OSError | None = None

    def write(self, data: Any) -> int:
        rest = memoryview(data)
        try:
            while rest:
                rest = rest[super().write(rest) :]
        except OSError as error:
            self._failure = error
        return len(data)

    def truncate(self, size: int | None = None) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self._failure = error
            return size or 0

    def complain(self) -> None:
        if self._failure:
            raise self._failure


def write(described: dict[str, Any], blocks: Iterator[Block], path: Path) -> None:
    """Write a study, a block at a time."""
    import h5py

    with _Forbearing(path, "w+") as raw, h5py.File(raw, "w", libver=("v110", "v110")) as file:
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
                raw.complain()
    raw.complain()


def read(path: Path, monthly: bool) -> pd.DataFrame:
    """Give a study's annual or monthly table."""
    import h5py

    with h5py.File(path, "r") as file:
        described = {
            name: getattr(value, "item", lambda v=value: v)() for name, value in file.attrs.items()
        }
        check_format(path, described)
        described |= {
            name: json.loads(described[name]) for name in ("scenario", "files", "inputs", "columns")
        }
        index, names = pd.Index(file["design"][:], name="design"), described["columns"]
        if monthly:
            figures = {name: file[f"monthly/{name}"][:].T for name in names["monthly"]}
            return with_attrs(by_month(index, figures), described)
        table = {}
        for name in dict.fromkeys([*described["inputs"], *names["numbers"], *names["texts"]]):
            data = file["inputs" if name in described["inputs"] else "annual"][_dataset_name(name)]
            if data.dtype == object:
                table[name] = pd.Series(data.asstr()[:], index, str)
            else:
                table[name] = pd.Series(
                    data[:], index, "boolean" if name in columns.FLAGS else None
                )
    return with_attrs(pd.DataFrame(table), described)


def _dataset_name(column: str) -> str:
    return "%2E" if column == "." else column.replace("%", "%25").replace("/", "%2F")
