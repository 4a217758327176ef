"""Columns that name one coordinate and hold numbers, yet place no site."""

from collections.abc import Collection

from georoute.sites.columns.headers import EXACT, header_fits
from georoute.sites.columns.roles import candidates
from georoute.sites.coordinates.angles import parse_angle, parse_decimal
from georoute.sites.raw import RawTable

_PARTNERS = {"lat": "lon", "lon": "lat", "x": "y", "y": "x"}


def lone_coordinate_warnings(raw: RawTable, used: Collection[str], *, located: bool) -> list[str]:
    """Name each such column. It is no error, since `Breite` or `Long` may well be a size."""
    instead = "placed by their other coordinates" if located else "looked up by name or address"
    warnings: dict[str, str] = {}
    for role, partner in _PARTNERS.items():
        if located and (raw.ours or candidates(raw.columns, partner)):
            continue
        for header in candidates(raw.columns, role):
            vague = header_fits(header)[role][0] != EXACT and (located or role in ("x", "y"))
            if vague or header in used or header in warnings:
                continue
            if any(
                parse_decimal(cell) is not None or parse_angle(cell) is not None
                for cell in raw.columns[header]
            ):
                warnings[header] = (
                    f"{header!r} looks like one coordinate, but no column was found for the other, "
                    f"so it is not used and the sites are {instead}. "
                    f"Name the other with --column {partner}=HEADER."
                )
    return list(warnings.values())
