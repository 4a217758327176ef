"""Half a position is never passed over in silence."""

import pytest

from georoute.sites.reading import read_file


def warnings_of(tmp_path, text):
    (path := tmp_path / "shops.csv").write_text(text, "utf-8")
    return [warning for warning in read_file(path).warnings if "one coordinate" in warning]


@pytest.mark.parametrize("header", ["Latitude", "Longitude", "lng", "Store Latitude", "X", "y"])
@pytest.mark.parametrize(
    "values", [("18.34", "18.41"), ("18.30", "18.45"), ("18", "19"), ("18°20'", "18°25'")]
)
def test_a_lone_coordinate_is_named(tmp_path, header, values):
    (warning,) = warnings_of(tmp_path, "Name,{}\nOne,{}\nTwo,{}\n".format(header, *values))
    assert repr(header) in warning
    assert "looked up" in warning


@pytest.mark.parametrize(
    "text", ["Name,Lat,Lon\nOne,18.34,-99.5\nTwo,18.41,-99.6\n", "Name,Long\nOne,yes\nTwo,no\n"]
)
def test_a_pair_or_a_column_of_words_gets_no_warning(tmp_path, text):
    assert warnings_of(tmp_path, text) == []
