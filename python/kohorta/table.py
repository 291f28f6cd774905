"""Tables, in and out."""

import html
import importlib.util
from typing import Any

from ._native import Frame
from .columns import frame_of
from .optional import needed

SHOWN_ROWS = 10


class Table:
    """Columns that any reader of the Arrow stream interface takes, such as `pyarrow.table(table)` or DuckDB.

    One is made from a data frame, a dictionary of columns or a list of rows, for any key that takes a file.
    """

    def __init__(self, data: object) -> None:
        self._frame: Frame
        if isinstance(data, Table):
            self._frame = data._frame
        else:
            self._frame = data if isinstance(data, Frame) else frame_of(data)

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._frame.to_arrow()

    def __len__(self) -> int:
        return self._frame.rows()

    def __getitem__(self, column: str) -> list[Any]:
        """A column's cells. An undefined one is None."""
        if column not in self.columns:
            raise KeyError(column)
        return self._frame.cells(column, len(self))

    @property
    def columns(self) -> list[str]:
        return [name for name, _ in self._frame.columns()]

    def to_dict(self) -> dict[str, list[Any]]:
        """The columns as lists."""
        return {name: self[name] for name in self.columns}

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame`. With pyarrow installed, that is quicker."""
        pandas = needed("pandas", "to_pandas()")
        if importlib.util.find_spec("pyarrow"):
            return needed("pyarrow", "to_pandas()").table(self).to_pandas()
        types = {"float": "float64"}
        columns = {name: pandas.Series(self[name], dtype=types.get(kind)) for name, kind in self._frame.columns()}
        return pandas.DataFrame(columns)

    def to_polars(self) -> Any:
        """A `polars.DataFrame`."""
        return needed("polars", "to_polars()").DataFrame(self)

    def __repr__(self) -> str:
        return f"<kohorta.Table of {len(self):,} rows: {', '.join(self.columns)}>"

    def _repr_html_(self) -> str:
        def row(tag: str, cells: Any) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(_shown(cell))}</{tag}>" for cell in cells) + "</tr>"

        first_rows = zip(*(self._frame.cells(name, SHOWN_ROWS) for name in self.columns), strict=True)
        body = "".join(row("td", cells) for cells in first_rows)
        return f"<table>{row('th', self.columns)}{body}</table><p>{len(self):,} rows</p>"


def _shown(cell: object) -> str:
    if isinstance(cell, bytes):
        return f"{len(cell):,} bytes"
    return "" if cell is None else f"{cell:,.2f}" if isinstance(cell, float) else str(cell)
