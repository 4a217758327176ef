"""What each row asks of the calendar, and the cycle that holds them all."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from georoute.core.table import SiteTable, cell_text
from georoute.core.wording import counted, first_few
from georoute.errors import InputError
from georoute.rules.columns import Chosen, Column
from georoute.rules.days.calendar import Calendar, FirstDay, WorkingDays, weeks_of_run
from georoute.rules.days.day_columns import day_column
from georoute.rules.days.frequencies import MOST_WEEKS, Frequency, site_frequencies, site_weeks
from georoute.rules.days.patterns import Demand, allowed_days, visit_count
from georoute.rules.days.weekdays import Dash, Weekdays
from georoute.rules.text import folded

_EITHER = re.compile(r"\b(?:or|o|ou|oder)\b")


@dataclass(frozen=True, eq=False)
class DemandColumns:
    frequency: Column[Frequency] | None
    days: Column[Weekdays] | None
    week: Column[frozenset[int]] | None

    def demands(self, table: SiteTable, stops: Sequence[int]) -> dict[int, Demand]:
        """Each stop's demand. A cell that is not understood is refused."""
        advice = (
            (self.frequency, "Write a number, or words such as weekly, 2/week or every 14 days."),
            (self.days, "Write weekdays, such as Mon,Thu or Mon-Fri."),
            (self.week, f"Write the weeks of the cycle, from 1 to {MOST_WEEKS}."),
        )
        for role, (column, text) in zip(("frequency", "days", "week"), advice, strict=True):
            if column:
                column.require_read(table, stops, f"{text} --column {role}=none ignores them all.")
        last_week = (
            max((max(weeks) for weeks in self.week.values if weeks), default=1) if self.week else 1
        )
        return {
            stop: Demand(
                self._frequency(stop),
                self.days.values[stop] if self.days else None,
                self.week.values[stop] if self.week else None,
                last_week,
            )
            for stop in stops
        }

    def _frequency(self, site: int) -> Frequency | None:
        """Without one of its own, `Mon or Thu` is one visit a week, and not two."""
        written = self.frequency.values[site] if self.frequency else None
        either = self.days and _EITHER.search(folded(self.days.texts[site]))
        return Frequency(Fraction(1)) if either and written is None else written

    def written(self, site: int) -> str:
        """`Frecuencia is '2' and Dia is 'LU'`."""
        columns = [one for one in (self.frequency, self.days, self.week) if one and one.texts[site]]
        return " and ".join(f"{one.title} is {one.texts[site]!r}" for one in columns)


def demand_columns(table: SiteTable, chosen: Chosen, dash: Dash | None = None) -> DemandColumns:
    """The columns of frequencies, visit days and weeks."""
    frequency, days = site_frequencies(table, chosen), day_column(table, chosen, "days", dash)
    if frequency and days and days.headers[0] in frequency.headers:
        frequency = None
    if frequency and days and not dash and (days.warnings or days.notes):
        days = _as_frequencies_suggest(table, chosen, frequency, days)
    week = site_weeks(table, chosen) if frequency or days or "week" in chosen else None
    return DemandColumns(frequency, days, week)


def shortest_cycle(
    table: SiteTable,
    columns: DemandColumns,
    demands: dict[int, Demand],
    first: FirstDay | None,
    working: WorkingDays,
    weeks: int | None,
) -> Calendar:
    """The calendar of these `weeks`, or of the fewest that hold every frequency."""
    distinct = set(demands.values())
    fixed = weeks or weeks_of_run(working)
    calendars = [
        Calendar(first, working, n) for n in ([fixed] if fixed else range(1, MOST_WEEKS + 1))
    ]
    unheld = [{one for one in distinct if visit_count(one, each) is None} for each in calendars]
    if holding := [each for each, left in zip(calendars, unheld, strict=True) if not left]:
        # Four visits in each cycle on Mondays need four weeks.
        return min(holding, key=lambda each: sum(_is_crowded(one, each) for one in distinct))
    left = min(unheld, key=lambda some: sum(one in some for one in demands.values()))
    rows = [
        f"{table.row_label(stop)}, where {columns.written(stop)}"
        for stop, demand in demands.items()
        if demand in left
    ]
    cycle = f"A cycle of {counted(len(calendars[0]), 'working day')}"
    cycle += f" in {counted(calendars[0].weeks, 'week')} cannot hold"
    raise InputError(
        f"{cycle if fixed else f'No cycle of up to {MOST_WEEKS} weeks holds'} the visits of "
        f"{first_few(rows, 8, '; ')}. {_remedy(distinct, first, working)}"
    )


def repeated_rows(
    table: SiteTable, demands: dict[int, Demand], alike: Iterable[str]
) -> tuple[dict[int, Demand], dict[int, int]]:
    """The demands where a site has a row for each visit, and the first row of each later one.

    Such rows share their name, position, frequency and cells in the `alike` columns.
    """
    cells = [table.columns[header] for header in alike]
    groups: dict[object, list[int]] = {}
    for stop, demand in demands.items():
        name, position = folded(table.names[stop]), tuple(table.xy[stop].tolist())
        others = tuple(cell_text(column[stop]) for column in cells)
        groups.setdefault((name, position, demand.frequency, others), []).append(stop)
    merged = dict(demands)
    firsts: dict[int, int] = {}
    for first, *later in groups.values():
        rows = [demands[stop] for stop in (first, *later)]
        if later and (table.names[first] or rows[0].frequency) and (whole := _one_site(rows)):
            merged[first] = whole
            firsts |= dict.fromkeys(later, first)
    return {stop: demand for stop, demand in merged.items() if stop not in firsts}, firsts


def _one_site(rows: list[Demand]) -> Demand | None:
    frequency = rows[0].frequency
    weekdays = frozenset().union(*(row.weekdays or () for row in rows))
    weeks = frozenset().union(*(row.weeks or () for row in rows))
    whole = replace(rows[0], weekdays=weekdays or None, weeks=weeks or None)
    every_pair = len(rows) == max(len(weekdays), 1) * max(len(weeks), 1)
    if frequency is None:
        one_way = len({row.weekdays for row in rows}) == 1 or len({row.weeks for row in rows}) == 1
        return whole if all(row.weekdays for row in rows) and (one_way or every_pair) else None
    in_a_month = frequency.visits * (4 if frequency.per == "week" else 1)
    if len(rows) == frequency.visits or (len(rows) == in_a_month and len(set(rows)) == 1):
        return whole
    return (
        whole
        if every_pair and len(weeks) > 1 and len(rows) == frequency.visits * max(whole.rotation, 2)
        else None
    )


def _is_crowded(demand: Demand, calendar: Calendar) -> bool:
    if not demand.frequency or demand.frequency.per != "cycle":
        return False
    visits, allowed = visit_count(demand, calendar) or 0, len(allowed_days(demand, calendar))
    return visits > allowed > 0


def _remedy(demands: set[Demand], first: FirstDay | None, working: WorkingDays) -> str:
    if not weeks_of_run(working):
        for weeks in range(1, MOST_WEEKS + 1):
            calendar = Calendar(first, working, weeks)
            if all(visit_count(demand, calendar) is not None for demand in demands):
                return f"--weeks {weeks} holds every frequency."
    return "Change those frequencies, or the working days; no frequency is rounded."


def _as_frequencies_suggest(
    table: SiteTable, chosen: Chosen, frequency: Column[Frequency], days: Column[Weekdays]
) -> Column[Weekdays]:
    """Beside twice a week, `Tue-Fri` is two days; beside four times, it is a range."""
    listed, ranged = (day_column(table, chosen, "days", dash) for dash in ("list", "range"))
    assert listed is not None
    assert ranged is not None
    rows = [
        (often.visits, len(two), len(span))
        for often, two, span in zip(frequency.values, listed.values, ranged.values, strict=True)
        if often and two and span and two != span
    ]
    if rows and all(visits > two for visits, two, _ in rows):
        return ranged if all(visits == span for visits, _, span in rows) else days
    if rows and days.warnings and all(visits == two for visits, two, _ in rows):
        return listed
    return days
