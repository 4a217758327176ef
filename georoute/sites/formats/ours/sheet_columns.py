"""Works out the columns that were deleted from a route sheet, from those that are left."""

import re
from collections import Counter

from georoute.core.table import Cell
from georoute.plans import formats
from georoute.sites.coordinates.angles import parse_decimal
from georoute.sites.formats.ours import common
from georoute.sites.formats.ours.sheet_headers import TOTALS
from georoute.sites.formats.ours.sheet_rows import SKIP_NOTE
from georoute.sites.raw import RawTable
from georoute.sites.text.cells import cell_text, listed

_PLACE = ("lat", "lon", "x", "y")
_ADDED_BASE_ID = re.compile(r"(?:depot|end)(?:-\d+)?")


def rebuild_columns(raw: RawTable) -> None:
    """Give the sheet its `order`, `kind`, `id` and `name` again, where it lacks them."""
    calls = formats.SHEET_LEADING_COLUMNS[1:]
    if {*calls} <= {*raw.columns}:
        return
    headers = list(raw.columns)
    first = min(headers.index(header) for header in calls if header in headers)
    is_renamed = first > 0 and headers[first - 1] not in (*_PLACE, *formats.DERIVED_COLUMNS)
    names = _texts(raw, headers[first - 1] if is_renamed and "route" not in headers else "route")
    raw.columns.setdefault("name", [""] * len(raw))
    if "id" not in headers:
        raw.columns["id"] = _ids(raw)
    if "order" not in headers:
        raw.columns["order"] = _orders(raw, names)
    if "kind" not in headers:
        raw.columns["kind"] = _kinds(raw, names)
    in_order = dict.fromkeys([*headers[:first], *calls, *headers[first:]])
    raw.columns = {header: raw.columns[header] for header in in_order}


def _texts(raw: RawTable, header: str) -> list[str]:
    return list(map(cell_text, raw.columns.get(header, [""] * len(raw))))


def _sites(raw: RawTable, label: str) -> list[tuple[str, ...]]:
    axes = [axis for axis in _PLACE if axis in raw.columns][:2]
    return list(zip(*(_texts(raw, header) for header in (label, *axes)), strict=True))


def _ids(raw: RawTable) -> list[Cell]:
    numbers: dict[tuple[str, ...], str] = {}
    sites = _sites(raw, "name")
    raw.warnings.append(
        "The sheet has no `id` column, so its sites were numbered by name and position. Two that "
        "share both may count as one."
    )
    return [numbers.setdefault(s, str(len(numbers) + 1)) if any(s[1:]) else "" for s in sites]


def _routes(rows: list[int], names: list[str], starts: set[int]) -> list[list[int]]:
    """The rows of each route: by its name, or where none has one, from each start to the next."""
    routes: dict[str | int, list[int]] = {}
    is_named, number = any(names), 0
    for row in rows:
        number += row in starts
        routes.setdefault(names[row] if is_named else number, []).append(row)
    return list(routes.values())


def _orders(raw: RawTable, names: list[str]) -> list[Cell]:
    """By the distance so far, which outlasts sorting, or else as the rows stand."""
    kinds = [kind.casefold() for kind in _texts(raw, "kind")]
    header = next((header for header in TOTALS if header in raw.columns), None)
    if header:
        cells = enumerate(map(parse_decimal, _texts(raw, header)))
        totals = {row: total for row, total in cells if total is not None}
        starts = {row for row, total in totals.items() if total == 0 != totals.get(row - 1)}
    else:
        ids = _texts(raw, "id")
        is_call = [
            kind in ("depot", "stop") or bool(ids[r] and names[r]) for r, kind in enumerate(kinds)
        ]
        totals = {row: row for row in range(len(raw)) if is_call[row]}
        starts = {row for row in totals if kinds[row : row + 2] == ["depot", "stop"]}
        raw.warnings.append("The sheet has no `order` column, so its rows give each route's order.")
    orders: list[Cell] = [None] * len(raw)
    for rows in _routes(list(totals), names, starts):
        rows.sort(key=totals.__getitem__)
        start = next((row for row in rows if kinds[row] == "depot"), rows[0])
        for order, row in enumerate(dict.fromkeys([start, *rows])):
            orders[row] = order
    return orders


def _kinds(raw: RawTable, names: list[str]) -> list[Cell]:
    """A route's start is a base. Its last call is one only on evidence, as it may be a store."""
    numbers = enumerate(map(common.whole_number, raw.columns["order"]))
    orders = {row: order for row, order in numbers if order is not None}
    starts = {row for row, order in orders.items() if order == 0}
    routes = _routes(list(orders), names, starts)
    lasts = [max(rows, key=orders.__getitem__) for rows in routes]
    sites = _sites(raw, "id")
    bases = {sites[row] for row in starts} | _end_bases(raw, lasts, sites)
    kinds: list[Cell] = []
    for row, note in enumerate(_texts(raw, "note")):
        if row in orders:
            kinds.append("depot" if sites[row] in bases else "stop")
        elif names[row]:
            kinds.append("stop" if any(sites[row]) or raw.columns["name"][row] else "lunch")
        else:
            kinds.append("skipped" if SKIP_NOTE.fullmatch(note) else "")
    if "note" not in raw.columns:
        _judge_rows_on_no_route(raw, kinds, sites)
    open_ends = [
        cell_text(raw.columns["name"][last]) or sites[last][0]
        for rows, last in zip(routes, lasts, strict=True)
        if sum(kinds[row] == "depot" for row in rows) == 1
    ]
    if open_ends:
        raw.warnings.append(
            f"The sheet has no `kind` column, so routes that end at {listed(open_ends, 5)} were "
            "read as ending at a site to visit. If that is a base, name it with --end."
        )
    return kinds


def _judge_rows_on_no_route(raw: RawTable, kinds: list[Cell], sites: list[tuple[str, ...]]) -> None:
    """With no kind and no note, only the id that an option gave it tells a base from a store."""
    doubtful = []
    for row, (site_id, *place) in enumerate(sites):
        if kinds[row] or not any(place):
            continue
        if _ADDED_BASE_ID.fullmatch(site_id):
            kinds[row] = "skipped"
        else:
            doubtful.append(cell_text(raw.columns["name"][row]) or site_id or ", ".join(place))
    if doubtful:
        raw.warnings.append(
            "The sheet has no `kind` or `note` column, so rows on no route were read as sites to "
            f"visit: {listed(doubtful, 10)}. If one is somebody's base, delete its row."
        )


def _end_bases(
    raw: RawTable, lasts: list[int], sites: list[tuple[str, ...]]
) -> set[tuple[str, ...]]:
    """Where several people end, or where someone arrives and begins no visit."""
    if not {"supervisor", "day"} <= {*raw.columns}:
        return {site for site, count in Counter(sites[row] for row in lasts).items() if count > 1}
    people, arrivals, begins = (_texts(raw, key) for key in ("supervisor", "arrive", "begin"))
    enders = Counter(site for site, _ in {(sites[row], people[row]) for row in lasts})
    unvisited = {sites[row] for row in lasts if arrivals[row] and not begins[row]}
    shared = {site for site, count in enders.items() if count > 1}
    return shared | unvisited if any(begins) else shared
