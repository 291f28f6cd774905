"""Errors and warnings."""

import warnings
from collections import Counter
from collections.abc import Iterable, Sequence

WARNINGS_PER_KIND = 5


class KohortaError(Exception):
    """Bad input or a failed run.

    `kind` is "io", "settings", "table", "boundaries", "evidence" or "argument". For a table or key that was given in
    Python, `file` is the key, such as "data.births", and the column names count as line 1. `others` were found with it.
    """

    def __init__(
        self,
        message: str,
        kind: str = "argument",
        file: str | None = None,
        line: int | None = None,
        help: str | None = None,
        others: Sequence["KohortaError"] = (),
    ) -> None:
        super().__init__(message, kind, file, line, help, others)
        self.message = message
        self.kind = kind
        self.file = file
        self.line = line
        self.help = help
        self.others = list(others)

    def __str__(self) -> str:
        place = f"{self.file}, line {self.line}" if self.line else self.file
        lines = [f"{place}: {self.message}" if place else self.message]
        if self.help:
            lines.append(f"  help: {self.help}")
        if self.others:
            lines.append(f"  and {len(self.others)} more, in this error's `others`")
        return "\n".join(lines)


class KohortaWarning(UserWarning):
    """Something that was borrowed, capped or left out, or that looks wrong.

    `kind` is a stable name, `rank` is "serious", "notable" or "trifle", and `area` is a code if it concerns just one.
    """

    def __init__(self, kind: str, rank: str, area: str | None, message: str) -> None:
        super().__init__(kind, rank, area, message)
        self.kind = kind
        self.rank = rank
        self.area = area
        self.message = message

    def __str__(self) -> str:
        return self.message


def raise_warnings(found: Iterable[KohortaWarning], known: Iterable[KohortaWarning] = ()) -> None:
    """As the command does: no trifles, and only the first few of a kind. They point at the caller's caller."""
    said = {warning.args for warning in known}
    counts: Counter[str] = Counter()
    ranks: dict[str, str] = {}
    for warning in found:
        if warning.rank != "trifle" and warning.args not in said:
            counts[warning.kind] += 1
            if counts[warning.kind] <= WARNINGS_PER_KIND:
                warnings.warn(warning, stacklevel=3)
            else:
                ranks.setdefault(warning.kind, warning.rank)
    for kind, rank in ranks.items():
        message = f"{counts[kind] - WARNINGS_PER_KIND} more of the kind `{kind}`; `.warnings` lists them all"
        warnings.warn(KohortaWarning(kind, rank, None, message), stacklevel=3)
