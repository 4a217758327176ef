"""What the page shows of a plan: the saved map's document and panel, and what a change cost."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from georoute.app.worker.planning import Result
from georoute.core.wording import duration_text, length_text
from georoute.export.facts import phrases
from georoute.export.webmap import plan_document, plan_panel
from georoute.pipeline.adjust.evaluation import BROKEN_RULES
from georoute.plans.formats import PLAN_FORMATS
from georoute.plans.record import PlanRecord
from georoute.plans.routes import Route

_MOST_ROUTES_COMPARED = 8


def plan_view(result: Result, before: Result | None, tiles: str | None) -> dict[str, Any]:
    """`before` is the plan that a move or a new search has changed."""
    record = result.record
    broken = record.details.get(BROKEN_RULES, [])
    # The page lists the broken rules itself, above the panel.
    others = tuple(line for line in record.warnings if not line.endswith(tuple(broken)))
    return {
        "map": plan_document(record, tiles=tiles),
        "panel": plan_panel(replace(record, warnings=others)),
        "team": list(record.routes_by_supervisor),
        "moved": result.moved,
        "stopped": result.stopped and not record.optimal,
        "broken": broken,
        "remedies": record.details.get("to_serve_all", []),
        "change": before and _change(result, before.record),
        "formats": {kind: _obstacle(record, kind) for kind in PLAN_FORMATS},
    }


def _obstacle(record: PlanRecord, kind: str) -> str | None:
    if kind == "gpx" and record.table.plain:
        return "GPX needs latitude and longitude. Name the sites' coordinate system in --crs."
    if kind == "ics" and record.days[0].date is None:
        return "Calendars need a date. Give one under “First day”, and press Plan."
    return None


def _change(result: Result, old: PlanRecord) -> dict[str, Any]:
    new, title = result.record, "Reworked around your moves"
    if move := result.last_move:
        site = phrases.site_title(new.table, new.table.ids.index(move.site))
        day = f", {new.days[move.day - 1].label(new.days)}" * (len(new.days) > 1)
        title = f"Moved {site} to {move.supervisor}{day}"
    rows = [_row(name, was, now, new) for name, was, now in _changed_routes(old, new)]
    shown = rows if len(rows) <= _MOST_ROUTES_COMPARED and move else []
    return {"title": title, "rows": [*shown, _row("Total", old, new, new)]}


def _changed_routes(
    old: PlanRecord, new: PlanRecord
) -> Iterator[tuple[str, Route | None, Route | None]]:
    was, now = ({route.name: route for route in plan.routes} for plan in (old, new))
    for name in was | now:
        if name not in was or name not in now or was[name].stops != now[name].stops:
            yield name, was.get(name), now.get(name)


def _row(
    name: str, was: Route | PlanRecord | None, now: Route | PlanRecord | None, plan: PlanRecord
) -> dict[str, Any]:
    """Each figure as it is now, with how far it moved."""
    lengths = [one.length if one else 0.0 for one in (was, now)]
    times = [(one and one.duration) or 0.0 for one in (was, now)]
    figures = [_figure(lengths, lambda length: length_text(length, plan.unit))]
    figures += [_figure(times, duration_text)] * (plan.duration is not None)
    return {"name": name, "figures": figures}


def _figure(amounts: list[float], text: Callable[[float], str]) -> tuple[str, str]:
    earlier, later = amounts
    step, sign = text(abs(later - earlier)), "+" if later > earlier else "−"
    return text(later), "same" if step == text(0.0) else sign + step
