"""Which number is the latitude, where the values settle it."""

import numpy as np

from georoute.core.arrays import Bools, Floats
from georoute.errors import InputError
from georoute.sites.columns.headers import header_words
from georoute.sites.columns.position_columns import Source
from georoute.sites.coordinates.as_written import Coordinates
from georoute.sites.coordinates.land import (
    CITY,
    INHABITED,
    LAND,
    OFFSHORE,
    OPEN_SEA,
    on_earth,
    terrain,
)
from georoute.sites.raw import RawTable, RowWarning

_NEARLY_ALL = 0.9
_CLEAR_LEAD = 0.75
_WIDEST_REGION_DEGREES = 90
_NEGATIVE_WORDS = {"s", "south", "sur", "sul", "sud", "w", "west", "o", "oeste", "ouest", "ovest"}
_POSITIVE_WORDS = {"n", "north", "norte", "nord", "e", "east", "este", "leste", "est", "ost"}
_IF_SWAPPED = (
    "with latitude and longitude swapped. They were kept as written; if that is wrong, name the "
    "columns with --column lat=HEADER --column lon=HEADER."
)
_KEEP = "To keep them as written, pass --crs EPSG:4326."


def usable(xy: Floats) -> Bools:
    """Rows that hold a position: not blank, and not the 0,0 that stands for a blank."""
    return np.asarray(np.isfinite(xy).all(axis=1) & xy.any(axis=1))


def settle_header_hemispheres(found: Coordinates, source: Source) -> None:
    """Give their sign to unsigned degrees under a header such as `Longitud Oeste`."""
    for axis, roles in enumerate((("lon", "x"), ("lat", "y"))):
        header = source.roles.get(roles[0]) or source.roles.get(roles[1], "")
        words = set(header_words(header))
        if not words & _NEGATIVE_WORDS or words & _POSITIVE_WORDS or (found.xy[:, axis] < 0).any():
            continue
        signed = found.xy.copy()
        signed[:, axis] *= -1
        # A lone letter may mean something else: the O of Ost, or of origin.
        if words & _NEGATIVE_WORDS <= {"s", "w", "o"} and (
            terrain(signed).mean() < terrain(found.xy).mean() - _CLEAR_LEAD
        ):
            continue
        found.xy = signed
        found.warnings.append(f"{header!r} was read as negative, since it says south or west.")


def settle_letter_o(found: Coordinates) -> None:
    """`O` is west in Spanish, French, Italian and Portuguese, but east in German and Dutch."""
    rows = [index for index, letter in found.letters.items() if letter == "O"]
    others = set(found.letters.values())
    if not rows or others & {"E", "L"}:
        return
    west = found.xy[rows]
    east = west * (-1, 1)
    stranded = np.mean(terrain(west) < LAND) >= 0.5
    if (stranded or "W" in others) and terrain(east).mean() > terrain(west).mean() + 0.5:
        found.xy[rows] = east
        found.warnings.append("'O' was read as east (Ost), since west would put the sites at sea.")


def settle_labelled(found: Coordinates, *, trusted: bool) -> bool:
    """Swap the axes if the labels must be wrong. `trusted` labels yield only to the range."""
    points = found.xy[usable(found.xy)]
    if not len(points):
        return False
    written, turned = terrain(points), terrain(points[:, ::-1])
    impossible = np.mean((written < OPEN_SEA) & (turned >= OPEN_SEA))
    lands = np.mean(turned >= INHABITED)
    if impossible > 0.5 or (impossible and lands > np.mean(written >= INHABITED) + 0.3):
        return _swap(found, "as written, latitudes are beyond 90°.")
    if found.bracketed and not trusted and np.mean(turned - written) >= _CLEAR_LEAD:
        return _swap(found, f"latitude first puts the bracketed pairs nearer to towns. {_KEEP}")
    if trusted or lands < 0.7:
        return False
    if np.mean(written <= OFFSHORE) < 0.6:
        if lands >= _NEARLY_ALL and np.mean(written >= INHABITED) <= 0.5 and len(points) > 2:
            found.warnings.append(f"Most sites lie far from any town, and would not {_IF_SWAPPED}")
        return False
    far_out = np.mean(written <= OPEN_SEA) >= 0.6 and np.mean(written >= INHABITED) <= 0.1
    in_town = np.mean(written <= OFFSHORE) >= _NEARLY_ALL and np.mean(turned == CITY) >= _NEARLY_ALL
    if far_out or in_town:
        return _swap(found, f"as written, the sites lie at sea or in Antarctica. {_KEEP}")
    found.warnings.append(f"Most sites lie at sea, and would be on land {_IF_SWAPPED}")
    return False


def settle_unlabelled(found: Coordinates, source: Source) -> bool:
    """Choose the order of two columns without labels, which were read latitude first."""
    points = found.xy[usable(found.xy)]
    if found.letters or not len(points):
        return False
    lead = float(np.mean(terrain(points) - terrain(points[:, ::-1])))
    in_range = float(np.mean(on_earth(points)) - np.mean(on_earth(points[:, ::-1])))
    first, second = source.roles["lat"], source.roles["lon"]
    if abs(lead) < _CLEAR_LEAD and abs(in_range) < 0.2:
        lon, lat = points[0].tolist()
        raise InputError(
            f"nothing says which of {first!r} and {second!r} is the latitude, and {lat}, {lon} is "
            f"as likely either way. Pass --column 'lat={first}' --column 'lon={second}' or the "
            "reverse, or --crs plain if they are unitless x and y."
        )
    turn = (lead if abs(lead) >= _CLEAR_LEAD else in_range) < 0
    if turn:
        found.xy = found.xy[:, ::-1].copy()
        first, second = second, first
    found.warnings.append(
        f"No header names the coordinates. By their values, {first!r} is the latitude and "
        f"{second!r} the longitude; --column lat=HEADER --column lon=HEADER overrides that."
    )
    return turn


def settle_rows(raw: RawTable, found: Coordinates, *, trusted: bool) -> None:
    """Swap single rows that are nowhere as written, and among the other sites when swapped."""
    written, turned = terrain(found.xy), terrain(found.xy[:, ::-1])
    present = usable(found.xy)
    sound = found.xy[present & (written >= LAND)]
    if not len(sound):
        return
    # In a list that spans the world, or has other sites at sea, the sea is no sign of a slip.
    at_sea = present & (written <= OFFSHORE)
    seafaring = (at_sea & (turned < INHABITED)).sum() > (1 - _NEARLY_ALL) * present.sum()
    range_alone = trusted or seafaring or np.ptp(sound[:, 0]) > _WIDEST_REGION_DEGREES
    lost = present & (written < OPEN_SEA) if range_alone else at_sea
    suspects = np.flatnonzero(lost & (turned >= INHABITED))
    points = found.xy[suspects]
    swapped = suspects[among(points[:, ::-1], sound) & ~among(points, sound)]
    if len(swapped):
        found.xy[swapped] = found.xy[swapped, ::-1]
        raw.row_warnings.append(
            RowWarning(
                "Latitude and longitude were swapped in ",
                [raw.rows[index] for index in swapped],
                ", which puts those sites among the others.",
            )
        )


def among(points: Floats, others: Floats) -> Bools:
    """Which points lie in the box around the others, widened a little."""
    low, high = others.min(axis=0), others.max(axis=0)
    margin = np.maximum(0.1 * (high - low), 1.0)
    return np.asarray(((points >= low - margin) & (points <= high + margin)).all(axis=1))


def _swap(found: Coordinates, reason: str) -> bool:
    found.xy = found.xy[:, ::-1].copy()
    found.warnings.append(f"Latitude and longitude were swapped: {reason}")
    return True
