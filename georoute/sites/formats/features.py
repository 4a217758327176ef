"""A table from features: properties with a geometry, whatever format they came in."""

import math
from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

import numpy as np

from georoute.errors import InputError
from georoute.sites.coordinates.shapes import Point, ShapeError, points_of
from georoute.sites.limits import check_cells, check_count
from georoute.sites.raw import RawTable, RowWarning, row_numbers, unique_headers
from georoute.sites.text.cells import clean_column

_NOWHERE = (math.nan, math.nan)


def columns_of(records: Sequence[Mapping[str, Any]]) -> dict[str, Sequence[Any]]:
    """A column for each key that any record has."""
    check_count(len(records))
    keys = dict.fromkeys(chain.from_iterable(records))
    check_cells(len(records), len(keys))
    return {key: [record.get(key) for record in records] for key in keys}


def table_from_columns(columns: Mapping[str, Sequence[Any]], count: int) -> RawTable:
    """A table of `count` rows, with clean headers and cells."""
    check_count(count)
    if not count:
        raise InputError("it holds no sites. Check that the export included its points.")
    cells = map(clean_column, columns.values())
    return RawTable(dict(zip(unique_headers(columns), cells, strict=True)), row_numbers(count))


def table_from_features(
    columns: Mapping[str, Sequence[Any]], geometries: Sequence[Any], format_name: str
) -> RawTable:
    """A row for each feature, and one more for each further point of a multipoint."""
    raw = table_from_columns(columns, len(geometries))
    raw.detected["format"] = format_name
    points: list[Point] = []
    raw.rows = []
    several = []
    for row, geometry in enumerate(geometries, 1):
        try:
            found = points_of(geometry) or [_NOWHERE]
        except ShapeError as error:
            raw.problems[len(points)] = str(error)
            found = [_NOWHERE]
        if len(found) > 1:
            several.append(row)
        points += found
        raw.rows += [row] * len(found)
    raw.geometry = np.array(points, dtype=np.float64)
    if several:
        check_count(len(points))
        check_cells(len(points), len(raw.columns))
        for header, cells in raw.columns.items():
            raw.columns[header] = [cells[row - 1] for row in raw.rows]
        raw.row_warnings.append(
            RowWarning("Each point of a multipoint is a site: see ", several, ".")
        )
    return raw
