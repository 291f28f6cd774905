"""From what a caller writes to the plain values of a project file."""

import json
import numbers
import os
from collections.abc import Container, Mapping
from typing import Any

from .columns import is_column
from .optional import is_from
from .table import Table

# Those under which a dictionary of lists can only be a table's columns.
TABLE_KEYS = {"path", "table", "matrix", "rates", "schedule", "deaths", "exposure", "births_by_order"}
WGS84 = 4326


def plain_keys(keys: Mapping[Any, Any], table_keys: Container[str] = TABLE_KEYS) -> dict[str, Any]:
    """A key that is None is left out."""
    return {str(key): plain(value, str(key), key in table_keys) for key, value in keys.items() if value is not None}


def scenario_keys(keys: Mapping[str, Any]) -> dict[str, Any]:
    """A key that is None stays, to be taken away."""
    return dict.fromkeys(keys) | plain_keys(keys)


def project_keys(keys: Mapping[str, Any]) -> dict[str, Any]:
    others = plain_keys({key: value for key, value in keys.items() if key not in ("data", "boundaries")})
    if (data := keys.get("data")) is not None:
        others["data"] = plain_keys(data, set(data) - {"breaks"}) if isinstance(data, Mapping) else plain(data, "data")
    if (boundaries := keys.get("boundaries")) is not None:
        others["boundaries"] = _boundaries(boundaries)
    return others


def plain(value: Any, key: str, may_be_table: bool = False) -> Any:
    if isinstance(value, bool | str):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if _is_frame(value) or (
        may_be_table and (_is_columns(value) or _is_rows(value) or is_from(value, "pandas", "Series"))
    ):
        return Table(value)._frame
    if isinstance(value, Mapping) or is_from(value, "pandas", "Series"):
        return plain_keys(value)
    if hasattr(value, "tolist"):
        return plain(value.tolist(), key, may_be_table)
    if is_column(value):
        return [plain(item, key, may_be_table) for item in value]
    raise TypeError(f"`{key}` cannot be a {type(value).__name__}")


def listed(value: Any) -> list[Any]:
    """Of one value, several, or None."""
    if value is None:
        return []
    return list(value) if is_column(value) else [value]


def _is_frame(value: Any) -> bool:
    return hasattr(value, "columns") and (hasattr(value, "__arrow_c_stream__") or is_from(value, "pandas", "DataFrame"))


def _is_columns(value: Any) -> bool:
    return isinstance(value, Mapping) and _names_no_source(value) and all(map(is_column, value.values()))


def _is_rows(value: Any) -> bool:
    def is_row(row: Any) -> bool:
        return isinstance(row, Mapping) and _names_no_source(row) and not any(map(is_column, row.values()))

    return isinstance(value, list | tuple) and bool(value) and all(map(is_row, value))


def _names_no_source(keys: Mapping[Any, Any]) -> bool:
    return bool(keys) and "path" not in keys and "rows" not in keys


def _boundaries(value: Any) -> Any:
    """A GeoDataFrame or GeoJSON stands where the file has a path."""
    if isinstance(value, list | tuple):
        return [_boundaries(item) for item in value]
    keys = dict(value) if isinstance(value, Mapping) and "path" in value else {"path": value}
    shapes = keys.pop("path")
    return plain_keys(keys) | {"path": _shapes(shapes, has_crs_key=keys.get("crs") is not None)}


def _shapes(shapes: Any, has_crs_key: bool) -> Any:
    if is_from(shapes, "geopandas", "GeoSeries"):
        shapes = shapes.rename_axis(shapes.index.name or "code").to_frame("geometry").set_geometry("geometry")
    if is_from(shapes, "geopandas", "GeoDataFrame"):
        if shapes.crs is not None and not has_crs_key:
            shapes = shapes.to_crs(WGS84)
        is_named = any(name is not None and name not in shapes.columns for name in shapes.index.names)
        return (shapes.reset_index() if is_named else shapes).to_json(drop_id=True, default=str).encode()
    if isinstance(shapes, Mapping):
        return json.dumps(shapes).encode()
    return plain(shapes, "boundaries")
