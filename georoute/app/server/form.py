"""The page's questions, each described by its entry in the table of options."""

from dataclasses import fields
from typing import Any

from georoute.app.inputs import QUESTIONS, ROSTER, Answers
from georoute.options import READING, Supervisor, flag
from georoute.options.examples import description, example_files

_COMMON = ("depot", "supervisors", "days", "day", "shift", "visit_minutes")
_LABELS = {
    ROSTER: "Named people",
    "depot": "Bases",
    "days": "Working days",
    "shift": "Working hours",
    "visit_minutes": "Minutes a visit",
    "day": "First day",
    "open": "No return",
    "crs": "Coordinate system",
    "column": "Column roles",
    "balance": "Balance (%)",
    "speed": "Speed (km/h)",
    "snap_distance": "Snap distance (m)",
    "time_limit": "Time limit (s)",
}
_EXAMPLES = {"days": "mon-fri", "visit_minutes": "30", "day": "2027-01-12"}


def label(name: str) -> str:
    """What the page calls an option."""
    return _LABELS.get(name, name.replace("_", " ").capitalize())


def form(launch: Answers) -> dict[str, Any]:
    """What the page needs to know once."""
    streets = "the OSRM server" if "osrm" in launch else None
    if "osm" in launch:
        streets = "a download" if launch["osm"] == "download" else "the extract"
    return {
        "questions": [_question(name) for name in QUESTIONS],
        "common": _COMMON,
        "person": [
            {"name": key.name, "label": label(key.name), "example": _example(key.name)}
            for key in fields(Supervisor)
        ],
        "examples": {name: description(file) for name, file in example_files().items()},
        "streets": streets,
    }


def _question(name: str) -> dict[str, Any]:
    option = QUESTIONS[name]
    about = option.metadata
    return {
        "name": name,
        "label": label(name),
        "flag": flag(name),
        "group": about["group"],
        "help": about["help"],
        "metavar": about["metavar"],
        "example": _example(name),
        "repeats": about["repeats"],
        "choices": about["choices"],
        "default": option.default,
        "rereads": about["group"] == READING,
    }


def _example(name: str) -> str:
    metavar = QUESTIONS[name].metadata["metavar"] if name in QUESTIONS else ""
    return _EXAMPLES.get(name, metavar if metavar[:1].isdigit() else "")
