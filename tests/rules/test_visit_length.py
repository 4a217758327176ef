import numpy as np
import pytest

from georoute.errors import InputError
from georoute.rules.visit_length import length_seconds, visit_length_column, visit_lengths
from tests.rules.tables import table_of


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        ("45", 45), (19.94, 19.94), ("19,94", 19.94), ("45 min", 45), ("45'", 45), ("1.5h", 90),
        ("1:14", 74), ("00:20:30", 20.5), ("1h30", 90), ("1 hour and 15 minutes", 75), ("0", 0),
        ("2 Std.", 120), ("PT1H5M", 65), ("90 s", 1.5), ("30 minutos", 30),
    ],
)  # fmt: skip
def test_lengths_are_read(cell, minutes):
    assert length_seconds(cell) == pytest.approx(60 * minutes)


@pytest.mark.parametrize("cell", ["-5", "long", "1-2 h", "3 days", "30 min 1 h", "10 20", True, ""])
def test_other_texts_are_no_lengths(cell):
    assert length_seconds(cell) is None


@pytest.mark.parametrize(
    "header",
    [
        "Duration", "minutes", "service_time", "tiempo_visita_estimado_min", "visit duration",
        "Min Time (in Minutes)", "Besuchsdauer", "Durée de la visite", "timeOnSite", "Time needed",
    ],
)  # fmt: skip
def test_headers_of_visit_lengths(header):
    assert visit_length_column(table_of({"sales": [1, 2], header: ["20", "1h"]})) == header


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("travel time", "20"), ("leg_minutes", "5"), ("visit time", "10:30"), ("store hours", "24"),
        ("Duration", "3 days"), ("time", "12"), ("min", "3"), ("visits", "2"), ("required", "1"),
    ],
)  # fmt: skip
def test_other_columns_are_left_alone(header, cell):
    assert visit_length_column(table_of({header: [cell]})) is None


def test_the_header_gives_the_unit_and_blanks_take_the_default():
    table = table_of({"Duration (hours)": ["9", "1.5", "", "20 min"]})
    lengths = visit_lengths(table, "Duration (hours)", np.arange(1, 4), 600)
    assert lengths.tolist() == [0, 5400, 600, 1200]


def test_a_bad_cell_names_its_row():
    with pytest.raises(InputError, match=r"row 2 \(S1\): minutes is 'soon'"):
        visit_lengths(table_of({"minutes": ["5", "soon"]}), "minutes", np.arange(2))
