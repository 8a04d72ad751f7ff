"""A clean comma-separated text, as Windows, Excel and people save it again."""

import csv
import io
import re

import openpyxl


def _rows(text):
    return list(csv.reader(io.StringIO(text)))


def _written(rows, **dialect):
    out = io.StringIO()
    csv.writer(out, lineterminator="\n", **dialect).writerows(rows)
    return out.getvalue().encode()


def _each_number(text, respell):
    return [
        [respell(c) if re.fullmatch(r"-?\d+(\.\d+)?", c) else c for c in row] for row in _rows(text)
    ]


def _grouped(cell):
    return (
        f"{float(cell):,.{len(cell.partition('.')[2])}f}"
        if 1000 <= abs(float(cell)) < 10_000
        else cell
    )


def _workbook(text):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in _each_number(text, float):
        book.active.append(row)
    book.save(out)
    return out.getvalue()


ENCODINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "empty rows": lambda text: ("\n" + text.replace("\n", "\n\n", 12) + "\n \n").encode(),
}
TABLES = ENCODINGS | {
    "tabs": lambda text: _written(_rows(text), delimiter="\t"),
    "decimal commas": lambda text: _written(
        _each_number(text, lambda c: c.replace(".", ",")), delimiter=";"
    ),
    "thousands separators": lambda text: _written(_each_number(text, _grouped)),
    "quotes": lambda text: _written(_rows(text), quoting=csv.QUOTE_ALL),
    "capitals": lambda text: text.upper().encode(),
    "stray spaces": lambda text: _written([[f" {c}\xa0" for c in row] for row in _rows(text)]),
    "trailing commas": lambda text: _written([[*row, "", ""] for row in [*_rows(text), []]]),
    "a title": lambda text: f"Exported for Müller, 2025\n\n{text}".encode(),
    "a totals row": lambda text: f"{text}Total,123.5,7\n".encode(),
    "xlsx": _workbook,
}
