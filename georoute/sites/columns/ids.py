"""An id for every row: the file's own wherever it has one."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import count

from georoute.sites.raw import RawTable, RowWarning
from georoute.sites.text.cells import column_texts, listed, quoted


@dataclass
class Ids:
    """Distinct ids, and how they differ from the file's."""

    labels: list[str]
    from_column: bool = True
    repeated: dict[str, tuple[str, ...]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def read_ids(raw: RawTable, header: str | None, skipped: Collection[int]) -> Ids:
    """The column's ids, or else row numbers. A blank or a repeat changes no other row's id."""
    labels = column_texts(raw.columns[header]) if header else []
    if not any(labels):
        return Ids(_row_numbers(raw), from_column=False)
    ids = Ids(_number_points(labels, raw.rows))
    taken = set(labels)
    if len(taken) == len(labels) and "" not in taken:
        return ids
    if len(taken) == 1:
        ids = Ids(_row_numbers(raw), from_column=False)
        ids.repeated[labels[0]] = tuple(ids.labels)
        ids.warnings.append(f"{header!r} repeats {quoted(labels[0])}, so row numbers serve as ids.")
        return ids
    _rename_repeats(ids, taken, skipped)
    if ids.repeated:
        label, new = next(iter(ids.repeated.items()))
        ids.warnings.append(
            f"{header!r} repeats {listed(ids.repeated, 5)}. The rows with {quoted(label)} got the "
            f"ids {listed(new, 3)}{', and so on' * (len(ids.repeated) > 1)}; the rest keep theirs."
        )
    if blank := [
        index for index in _fill_blanks(ids.labels, taken, skipped) if index not in skipped
    ]:
        rows, first = [raw.rows[index] for index in blank], ids.labels[blank[0]]
        raw.row_warnings.append(
            RowWarning(f"{header!r} is blank in ", rows, f". New ids start at {first}.")
        )
    return ids


def _row_numbers(raw: RawTable) -> list[str]:
    return _number_points(list(map(str, raw.rows)), raw.rows)


def _number_points(labels: list[str], rows: list[int]) -> list[str]:
    """Add `-2`, `-3` to the labels of the further points of a multipoint."""
    if len(set(rows)) == len(rows):
        return labels
    part = 1
    for index in range(1, len(rows)):
        part = part + 1 if rows[index] == rows[index - 1] else 1
        if part > 1 and labels[index]:
            labels[index] += f"-{part}"
    return labels


def _rename_repeats(ids: Ids, taken: set[str], skipped: Collection[int]) -> None:
    """Make `2` and `2` into `2-1` and `2-2`. A skipped row makes no site's id ambiguous."""
    usable = [index for index, label in enumerate(ids.labels) if label and index not in skipped]
    counts = Counter(ids.labels[index] for index in usable)
    sharing: dict[str, list[int]] = {}
    for index in usable:
        if counts[ids.labels[index]] > 1:
            sharing.setdefault(ids.labels[index], []).append(index)
    for label, indices in sharing.items():
        unused = (new for number in count(1) if (new := f"{label}-{number}") not in taken)
        for index in indices:
            ids.labels[index] = next(unused)
        ids.repeated[label] = tuple(ids.labels[index] for index in indices)
        taken.update(ids.repeated[label])


def _fill_blanks(labels: list[str], taken: set[str], skipped: Collection[int]) -> list[int]:
    """Number the rows that have no id on from the largest, sites first. Returns those rows."""
    blank = sorted((i for i, label in enumerate(labels) if not label), key=skipped.__contains__)
    numbers = [int(label) for label in taken if label.isdecimal() and len(label) < 16]
    unused = (str(number) for number in count(max(numbers, default=0) + 1))
    for index in blank:
        labels[index] = next(label for label in unused if label not in taken)
    return blank
