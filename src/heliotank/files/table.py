"""From a file to rows under a header."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from heliotank.errors import InputError
from heliotank.files.document import Document
from heliotank.files.text import decode


@dataclass(frozen=True)
class Row:
    """A row's filled cells by column name, and its line in the file."""

    line: int
    cells: dict[str, str]


def column_name(text: str) -> str:
    """Spell a header cell in lower case, with underscores for spaces."""
    return re.sub(r"[\s-]+", "_", text.strip().lower())


def read_table(
    document: Document, is_header: Callable[[list[str]], bool], expected: str
) -> Iterator[Row]:
    """Yield the rows below the first one that `is_header` accepts. `expected` describes that."""
    reader = csv.reader(io.StringIO(decode(document)))
    header = next((n for row in reader if is_header(n := list(map(column_name, row)))), None)
    if header is None:
        raise InputError(f"{document.name} has no header row. It needs {expected}.")
    for row in reader:
        cells = {k: cell.strip() for k, cell in zip(header, row, strict=False) if cell.strip()}
        if cells:
            yield Row(reader.line_num, cells)
