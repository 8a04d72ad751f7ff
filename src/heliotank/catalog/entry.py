"""One collector in a list, as its source gives it."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True, eq=False)
class Entry:
    """A listed rating. Its figures are checked only when it is chosen."""

    name: str
    figures: dict[str, Any] = field(default_factory=dict)  # `[collector]` keys, in our signs
    certificate: str = ""
    source: str = ""
    year: str = ""
    notices: tuple[str, ...] = ()
    refusal: str = ""  # why it cannot be used

    @property
    def cited(self) -> str:
        """The source, with its year."""
        return self.source if self.year in self.source else f"{self.source}, {self.year}"
