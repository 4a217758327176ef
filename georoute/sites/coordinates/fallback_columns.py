"""Further coordinate columns: they fill a row's gap if they agree, and are mentioned if not."""

import numpy as np

from georoute.core.arrays import Bools, Floats
from georoute.sites.columns.position_columns import Source, fallback_sources, link_sources
from georoute.sites.coordinates.as_written import AT_ZERO, Coordinates, read_coordinates
from georoute.sites.coordinates.axes import among, usable
from georoute.sites.coordinates.land import on_earth
from georoute.sites.raw import RawTable, RowWarning
from georoute.sites.text.cells import listed

_SAME_PLACE_DEGREES = 0.005


def consult_fallbacks(raw: RawTable, source: Source, found: Coordinates) -> None:
    """Compare settled longitudes and latitudes with the table's other ones."""
    links = link_sources(raw, source, np.flatnonzero(_gaps(found)).tolist())
    labelled = [other for other in fallback_sources(raw, source) if other not in links]
    for fallback in (*labelled, *links):
        placed, gaps = usable(found.xy), _gaps(found)
        is_rival = "lat" in fallback.roles and bool(source.roles)
        is_link = fallback in links
        if not (placed.any() or is_link) or not (gaps.any() or is_rival):
            continue
        xy = read_coordinates(raw, fallback, degrees=True).xy
        given = usable(xy) & on_earth(xy)
        headers = listed(fallback.roles.values())
        if (both := given & placed).any() and not _agree(xy[both], found.xy[both]):
            if is_rival:
                found.warnings.append(
                    f"The positions are from {listed(source.roles.values())}. {headers} hold "
                    "others, which were not read: --column lat=HEADER --column lon=HEADER chooses."
                )
            continue
        trusted = is_link or both.any() or among(xy, found.xy[placed])
        filled = np.flatnonzero(gaps & given & trusted)
        if len(filled):
            found.xy[filled] = xy[filled]
            for index in filled.tolist():
                found.problems.pop(index, None)
            rows = [raw.rows[index] for index in filled]
            taken = RowWarning("The position of ", rows, f" was taken from {headers}.")
            raw.row_warnings.append(taken)


def _gaps(found: Coordinates) -> Bools:
    """The rows whose position is blank, or the 0,0 that stands for a blank."""
    gaps = ~usable(found.xy)
    gaps[[index for index, reason in found.problems.items() if reason != AT_ZERO]] = False
    return gaps


def _agree(first: Floats, second: Floats) -> bool:
    return bool(np.median(np.abs(first - second).max(axis=1)) < _SAME_PLACE_DEGREES)
