"""A plan's bases come back as bases, whatever became of its columns and its idle people."""

import csv
import io
from pathlib import Path

import pytest

import georoute
from georoute.core.table import UNUSED_BASE
from georoute.export import save_plan
from georoute.sites import read_file
from tests.export.plans import week_plan

FORMATS = Path(__file__).parents[2] / "formats"
SHEETS = [FORMATS / "1" / "week-routes.csv", FORMATS / "2" / "cycle-routes.csv"]
STORES = """id,name,lat,lon
0,Office,48.30,11.90
1,Home,48.10,11.50
2,Berg,48.14,11.48
3,Dorf,48.31,11.93
4,Au,48.33,11.95
5,Far,49.50,13.00
"""


def edited(path, without=(), spell=str):
    header, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
    kept = [place for place, text in enumerate(header) if text not in without]
    stream = io.StringIO()
    csv.writer(stream).writerows([r[at] for at in kept] for r in [[*map(spell, header)], *rows])
    return stream.getvalue()


def paths(table):
    places = dict(zip(table.ids, table.xy.tolist(), strict=True))
    return [[places.get(s) for s in (r.start, *r.stops, r.end)] for r in table.saved_routes]


def saved(tmp_path, **options):
    (source := tmp_path / "stores.csv").write_text(STORES)
    plan = georoute.plan(source, **options)
    return plan, {p.suffix[1:]: p for p in plan.save(tmp_path, format="csv,geojson,gpx")}


@pytest.mark.parametrize("sheet", SHEETS, ids=["1", "2"])
@pytest.mark.parametrize("spell", [str.upper, str.title, lambda h: h.replace("_", " ").title()])
def test_capitalised_headers(read, sheet, spell):
    table, whole = read(edited(sheet, spell=spell)), read_file(sheet)
    assert (table.saved_routes, table.ids) == (whole.saved_routes, whole.ids)
    assert (table.skipped, table.warnings) == (whole.skipped, whole.warnings)


@pytest.mark.parametrize("sheet", SHEETS, ids=["1", "2"])
@pytest.mark.parametrize(
    "without", ["kind", "order", "order kind", "order leg_km total_km", "id", "name"]
)
def test_deleted_columns(read, sheet, without):
    table, whole = read(edited(sheet, without.split())), read_file(sheet)
    assert paths(table) == paths(whole)
    assert len(table) + len(table.skipped) == len(whole) + len(whole.skipped)


def test_without_kinds_a_last_call_that_may_be_a_store_is_kept_and_named(read):
    table = read(
        "route,order,id,name,lat,lon,leg_km\nA,0,0,Office,48.3,11.9,0\nA,1,5,Au,48.4,11.9,9"
    )
    assert [(r.start, r.stops, r.end) for r in table.saved_routes] == [("0", ("5",), None)]
    assert "end at 'Au'" in table.warnings[0]


def test_a_users_table_with_like_headers_keeps_its_columns(read):
    table = read("Route,Order,Kind,Id,Name,Lat,Lon,Total km\nA,1,shop,5,Au,48.4,11.9,9")
    assert (table.saved_routes, [*table.columns]) == ((), ["Route", "Order", "Kind", "Total km"])


@pytest.mark.parametrize(
    "options",
    [
        {"depot": ["Office", "Home"], "supervisors": 2},
        {"depot": "Office", "end": "Home"},
        {"depot": "Office", "open": True},
        {"open": True},
    ],
    ids=str,
)
def test_a_gpx_has_the_routes_of_its_sheet(tmp_path, options):
    _, files = saved(tmp_path, time_limit=0.2, **options)
    assert read_file(files["gpx"]).saved_routes == read_file(files["csv"]).saved_routes != ()


def test_a_gpx_has_the_people_and_days_of_its_sheet(tmp_path):
    gpx, sheet = (read_file(save_plan(week_plan(), tmp_path, [form])[0]) for form in ("gpx", "csv"))
    assert gpx.saved_routes == sheet.saved_routes != ()


def test_the_base_of_someone_with_no_route_is_never_a_stop(tmp_path):
    (source := tmp_path / "team.csv").write_text(
        "route,order,kind,id,name,lat,lon,leg_km\n"
        "Uta,0,depot,0,Office,48.3,11.9,0\nUta,1,stop,2,Berg,48.14,11.48,1\n"
        "Uta,2,stop,3,Dorf,48.31,11.93,1\nUta,3,depot,0,Office,48.3,11.9,1\n"
        "Max,0,depot,1,Home,48.1,11.5,0\nMax,1,depot,1,Home,48.1,11.5,0\n"
    )
    files = georoute.plan(source, pin="route").save(tmp_path, format="csv,geojson,gpx,xlsx")
    (sheet,) = (path for path in files if path.suffix == ".csv")
    for without in ("note", "kind", "order"):
        files = [*files, tmp_path / f"no {without}.csv"]
        files[-1].write_text(edited(sheet, [without]), "utf-8")
    for path in files:
        table = read_file(path)
        assert "Home" not in table.names, path
        assert [row.reason.startswith(UNUSED_BASE) for row in table.skipped] == [True], path

    for depot, start, unused in ((None, "0", "Home"), ("Home", "1", "Office")):
        again = georoute.plan(sheet, **{"depot": depot} if depot else {})
        assert [(r.start, sorted(r.stops)) for r in again.routes] == [(start, ["2", "3"])]
        assert [row.name for row in again.skipped] == [unused]


@pytest.mark.parametrize("base", ["depot", "depot-2", "end"])
def test_without_kinds_and_notes_an_idle_base_is_kept_out_or_named(read, base):
    table = read(
        "route,order,id,name,lat,lon,leg_km,total_km\n"
        "Uta,0,0,Office,48.3,11.9,0,0\nUta,1,2,Berg,48.14,11.48,1,1\nUta,2,0,Office,48.3,11.9,1,2\n"
        f",,1,Home,48.1,11.5,,\n,,{base},Base of Max,48.2,11.6,,\n"
    )
    assert [(row.id, row.reason.startswith(UNUSED_BASE)) for row in table.skipped] == [(base, True)]
    assert table.names == ["Office", "Berg", "Home"]
    (warning,) = table.warnings
    assert "read as sites to visit: 'Home'." in warning
