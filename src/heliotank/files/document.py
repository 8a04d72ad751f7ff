"""A user's file, held in memory, so that an upload or a cluster worker needs no disk."""

import hashlib
import stat
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from heliotank.errors import InputError
from heliotank.files.limits import FILE_BYTES, check_size


@dataclass(frozen=True)
class Document:
    """A file's name and bytes. Equal documents hash alike, so readers can cache on them."""

    name: str
    data: bytes = field(repr=False, compare=False)
    sha256: str = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "sha256", hashlib.sha256(self.data).hexdigest())


def open_document(source: Path | Document) -> Document:
    """Read a file, or give back what was read while it is unchanged."""
    if isinstance(source, Document):
        return source
    try:
        status = source.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError(f"{source} is a folder. Name a file in it.")
        if not stat.S_ISREG(status.st_mode):
            return _read(source)
        return _read_once(source, (status.st_ino, status.st_ctime_ns, status.st_mtime_ns))
    except FileNotFoundError:
        raise InputError(f"{source} does not exist. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"{source} cannot be read: {error.strerror}.") from None


@lru_cache(maxsize=32)
def _read_once(path: Path, _version: tuple[int, ...]) -> Document:
    return _read(path)


def _read(path: Path) -> Document:
    check_size(str(path), path.stat().st_size, FILE_BYTES, "any file")
    with path.open("rb") as file:
        data = file.read() if path.is_file() else file.read(FILE_BYTES + 1)
    check_size(str(path), len(data), FILE_BYTES, "any file")
    return Document(path.name, data)
