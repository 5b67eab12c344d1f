"""Finding a status sheet's header, which may be two rows, and the column that each of its cells stands for."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from inspector_gui.fleet.limits import CALENDAR
from inspector_gui.importing.status.columns import AGES, LIMITS, MOMENTS, group_of
from inspector_gui.importing.status.headers import DATE_PATTERN, OURS, SOME_LIMIT, Header, is_previous_use, read_header
from inspector_gui.importing.status.words import Counted
from inspector_gui.importing.vocabulary import squeezed

_WORTH_OF_A_TASK = 10
_OF_THE_AIRCRAFT = re.compile(r"tt|ttaf|ttis|tat|tac|a[cf](?:hours|hrs|fh|cycles|cyc|fc|ldgs?|tt)")  # At any time.


class HeaderRows(NamedTuple):
    first: int
    last: int
    texts: list[str]  # With the upper row's words before the lower's.


class Placed(NamedTuple):
    """Columns by position, and the positions of those that only their surroundings explain."""

    columns: dict[int, str]
    inferred: set[int]


def find_header(top: Mapping[int, list[str]], counted: Counted, mapped: Mapping[str, str]) -> HeaderRows:
    """The row or pair of rows with the most known headers. `mapped` holds the user's own, squeezed."""
    candidates = []
    for index, row in top.items():
        if _is_upper_row(row, lower := top.get(index + 1, []), counted):
            candidates.append(HeaderRows(index, index + 1, _joined(row, lower, counted)))
        candidates.append(HeaderRows(index, index, row))

    def merit(rows: HeaderRows) -> int:
        known = {text for text in rows.texts if text and (squeezed(text) in mapped or read_header(text, counted))}
        labels = [text for text in known if not text.endswith(":")]
        names_tasks = any(
            mapped.get(squeezed(it)) == "task" or read_header(it, counted) == Header("task") for it in labels
        )
        # A small table of the aircraft's totals may stand above, with more known headers than the tasks have.
        return len(labels) + _WORTH_OF_A_TASK * (names_tasks and len(labels) > 1)

    best = max(candidates, key=merit)
    return best if merit(best) > 1 else max(candidates[:10], key=_width_in_words)


def _width_in_words(rows: HeaderRows) -> tuple[bool, int]:
    """Where no header is known, the likeliest row is the widest that has neither figures nor labels."""
    texts = list(filter(None, rows.texts))
    return len(texts) > 1 and not any(text[0].isdigit() or ":" in text for text in texts), len(texts)


def _is_bare(text: str, counted: Counted) -> bool:
    """Whether a header needs the one above it."""
    header = read_header(text, counted)
    if header is None:
        return bool(DATE_PATTERN.search(text)) or squeezed(text) in ("value", "figure", "tsn", "csn", "time")
    return not header.group or bool(_OF_THE_AIRCRAFT.fullmatch(squeezed(text)))


def _is_upper_row(upper: list[str], lower: list[str], counted: Counted) -> bool:
    if any(re.match(r"\d", text) or text.endswith(":") for text in (*upper, *lower)):
        return False
    pairs = zip(upper, lower, strict=False)
    return any(
        above and below and _heads_a_group(above, counted) and _is_bare(below, counted) for above, below in pairs
    )


def _heads_a_group(text: str, counted: Counted) -> bool:
    header = read_header(text, counted)
    if header is None:
        return squeezed(text) in ("current", "present", "prior", "aircraft", "airframe", "part", "component")
    return header.group in (*LIMITS, *MOMENTS, *AGES, OURS, SOME_LIMIT)


def _joined(upper: list[str], lower: list[str], counted: Counted) -> list[str]:
    """A merged cell has its text only in its first column, and covers the bare headers that follow."""
    texts, covering, covered = [], "", set[str]()
    for above, below in zip(upper, lower, strict=True):
        is_bare = bool(below) and _is_bare(below, counted)
        if above or not is_bare or below in covered:
            covering, covered = above if below != above else "", set()
        covered.add(below)
        both = f"{covering} {below}".strip()
        if not below or below == above:
            texts.append(above)
        else:
            texts.append(both if is_bare or read_header(both, counted) or not read_header(below, counted) else below)
    return texts


def place_columns(texts: Sequence[str], counted: Counted, chosen: Mapping[int, str]) -> Placed:
    """`chosen` holds the user's own choices, blank for a column that is left out."""
    headers = [None if at in chosen or not text else read_header(text, counted) for at, text in enumerate(texts)]
    columns = {at: header.column for at, header in enumerate(headers) if header and header.column}
    columns |= {at: name for at, name in chosen.items() if name}
    placed = Placed(columns, set())
    _place_plain_limits(headers, placed)
    _place_previous_use(texts, headers, placed)
    for run in _bare_runs(headers):
        before = headers[run[0] - 1] if run[0] else None
        if before is None or before.group != OURS or not _has_a_limit(columns):
            _place_run({at: header.measure for at in run if (header := headers[at])}, placed)
    return placed


def _has_a_limit(columns: Mapping[int, str]) -> bool:
    return any(group_of(name) in LIMITS for name in columns.values())


def _place_plain_limits(headers: Sequence[Header | None], placed: Placed) -> None:
    """A plain "Limit" is an interval on a sheet of work done, and a life on a sheet of parts fitted."""
    groups = set(map(group_of, placed.columns.values()))
    readings = {"last_done": "interval", "installed": "life_limit"}
    likely = [group for sign, group in readings.items() if sign in groups and group not in groups]
    for at, header in enumerate(headers):
        if header and header.group == SOME_LIMIT and len(likely) == 1:
            placed.columns[at] = header._replace(group=likely[0]).column
            placed.inferred.add(at)


def _place_previous_use(texts: Sequence[str], headers: Sequence[Header | None], placed: Placed) -> None:
    """Beside a life and a fitting, "Previous hours" is the part's age then, unless something else is."""
    groups = set(map(group_of, placed.columns.values()))
    if not {"life_limit", "installed"} <= groups or groups & set(AGES):
        return
    previous = {
        at: header.measure
        for at, header in enumerate(headers)
        if header and header.group == "last_done" and is_previous_use(texts[at])
    }
    has_other_last_done = any(group_of(it) == "last_done" and at not in previous for at, it in placed.columns.items())
    if "date" not in previous.values() and (has_other_last_done or "interval" not in groups):
        ages = {at: Header("prior", measure).column for at, measure in previous.items() if measure}
        placed.columns.update(ages)
        placed.inferred.update(ages)


def _bare_runs(headers: Sequence[Header | None]) -> list[list[int]]:
    """The positions of neighbouring headers that have a measure and no group, each measure once."""
    runs: list[list[int]] = []
    for at, header in enumerate(headers):
        if header and not header.group:
            if runs and runs[-1][-1] == at - 1 and header not in (headers[other] for other in runs[-1]):
                runs[-1].append(at)
            else:
                runs.append([at])
    return runs


def _place_run(measures: Mapping[int, str], placed: Placed) -> None:
    """Bare measures are the interval, unless they go on from a column such as "Last done date"."""
    columns, start = placed.columns, min(measures)
    group = group_of(columns.get(start - 1, ""))
    follows_a_bare_run = start - 1 in placed.inferred
    has_calendar = any(measure in (*CALENDAR, "calendar") for measure in measures.values())
    if group in LIMITS and "date" not in measures.values():
        is_inferred = group != "interval"
    elif group in MOMENTS and not follows_a_bare_run and not has_calendar and _has_a_limit(columns):
        is_inferred = True
    elif "date" in measures.values() or ("interval" in columns.values() and not has_calendar):
        return
    else:
        group, is_inferred = "interval", False
    for at, measure in measures.items():
        name = Header(group, measure).column
        if name not in columns.values() or name in LIMITS:
            columns[at] = name
            placed.inferred.update([at] if is_inferred else [])
