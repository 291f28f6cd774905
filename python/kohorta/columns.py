"""From tables of any make to the native one."""

import datetime
import decimal
import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ._native import Frame
from .optional import is_from


def frame_of(data: Any) -> Frame:
    if is_from(data, "pandas", "Series"):
        data = data.to_frame("value" if data.name is None else data.name)
    # pandas gives Arrow only with pyarrow, and not for a column such as 0, 5, "85+".
    if is_from(data, "pandas", "DataFrame"):
        return _of_columns(_pandas_columns(data))
    if hasattr(data, "__arrow_c_stream__"):
        return Frame.from_arrow(data.__arrow_c_stream__())
    if isinstance(data, Mapping) and all(is_column(cells) for cells in data.values()):
        _check_alignment(data)
        return _of_columns((name, _as_list(cells)) for name, cells in data.items())
    if isinstance(data, Sequence) and data and all(isinstance(row, Mapping) for row in data):
        names = dict.fromkeys(name for row in data for name in row)
        return _of_columns((name, [row.get(name) for row in data]) for name in names)
    raise TypeError(f"a table is a data frame, a dictionary of columns or a list of rows, not {type(data).__name__}")


def is_column(cells: object) -> bool:
    return isinstance(cells, Iterable) and not isinstance(cells, str | bytes | Mapping | set | frozenset)


def _check_alignment(columns: Mapping[Any, Any]) -> None:
    """Columns are paired by position, whereas pandas would pair Series by their index."""
    series = [(name, cells) for name, cells in columns.items() if is_from(cells, "pandas", "Series")]
    for name, cells in series:
        if not cells.index.equals(series[0][1].index):
            raise ValueError(f'"{name}" has another index than "{series[0][0]}"; make a DataFrame of them first')


def _as_list(cells: Any) -> list[Any]:
    if is_from(cells, "pandas", "Series"):
        return [None if is_missing else cell for cell, is_missing in zip(cells.tolist(), cells.isna(), strict=True)]
    return list(cells.to_pylist() if hasattr(cells, "to_pylist") else cells)


def _pandas_columns(frame: Any) -> list[tuple[object, list[Any]]]:
    """An index with a name, as after `groupby`, is columns too."""
    if frame.columns.nlevels > 1:
        raise ValueError("the table's columns have several levels; stack them, or join them into one")
    levels = [(name, level) for level, name in enumerate(frame.index.names) if name is not None]
    index = [(name, frame.index.get_level_values(level).to_series()) for name, level in levels]
    columns = [*(it for it in index if it[0] not in frame.columns), *frame.items()]
    # `reset_index` puts figures without a name last and calls them 0, which would pass for the age.
    if columns and columns[-1][0] == 0 and all(isinstance(name, str) for name, _ in columns[:-1]):
        columns[-1] = ("value", columns[-1][1])
    return [(name, _as_list(cells)) for name, cells in columns]


def _of_columns(columns: Iterable[tuple[object, list[Any]]]) -> Frame:
    named = [(_text(name), _of_one_type(cells)) for name, cells in columns]
    for name, cells in named:
        if len(cells) != len(named[0][1]):
            raise ValueError(f'the column "{name}" has {len(cells)} rows, but "{named[0][0]}" has {len(named[0][1])}')
    return Frame.from_columns(named)


def _of_one_type(cells: list[Any]) -> list[Any]:
    kinds = set(map(type, cells)) - {type(None)}
    if kinds <= {str} or kinds <= {int}:
        return cells
    if bool not in kinds and all(issubclass(kind, numbers.Real | decimal.Decimal) for kind in kinds):
        return [None if cell is None or math.isnan(cell) else cell for cell in cells]
    return [None if cell is None else _text(cell) for cell in cells]


def _text(cell: object) -> str:
    if isinstance(cell, str | int):
        return str(cell)
    if is_from(cell, "pandas", "NAType") or is_from(cell, "pandas", "NaTType"):
        return ""
    if isinstance(cell, datetime.date) or is_from(cell, "numpy", "datetime64"):
        return str(cell)[: len("2020-01-01")].replace("NaT", "")
    if isinstance(cell, numbers.Real | decimal.Decimal) and not isinstance(cell, numbers.Integral):
        number = float(cell)
        if math.isnan(number):
            return ""
        # The exponent keeps a point from being taken for a thousands separator.
        return str(int(number)) if number.is_integer() else f"{number:.16e}"
    return str(cell)
