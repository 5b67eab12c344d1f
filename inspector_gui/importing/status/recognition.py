"""Whether a sheet is a status sheet, and its layout as one."""

import re
from collections.abc import Mapping
from itertools import islice

from inspector_gui.fleet.forms import suggestion
from inspector_gui.fleet.limits import CALENDAR
from inspector_gui.importing.files.sheets import Sheet, column_letter, quoted, shown
from inspector_gui.importing.layout.headers import Meaning
from inspector_gui.importing.layout.layouts import Layout
from inspector_gui.importing.options import IGNORE, ImportOptions
from inspector_gui.importing.specs import Counters
from inspector_gui.importing.status.columns import LIMITS, STATUS, group_of, measure_of
from inspector_gui.importing.status.header_rows import find_header, place_columns
from inspector_gui.importing.status.headers import (
    DATE_PATTERN,
    OURS,
    TASK_NAMES,
    may_be_a_due_point,
    may_be_a_limit,
    may_be_a_parts_age,
    read_header,
    use_since_in,
)
from inspector_gui.importing.status.kinds import kind_in
from inspector_gui.importing.status.limit_cells import take_apart
from inspector_gui.importing.status.words import measure_named
from inspector_gui.importing.vocabulary import squeezed
from inspector_gui.methods.registry import METHODS

_CELLS_SAMPLED = 300
_MAY_REPEAT = (
    "unit",
    "other_limit",
    "remarks",
    "reference",
    "crack",
    "use_since",
    "tolerance",
    "last_done",
    "next_due",
    "installed",
)
_VERDICT = re.compile(r"[^a-z]*|(?:not|over)?due(?:soon|now)?|current|expired|valid|true|false")
_OF_A_TOLERANCE = re.compile(r"\W*(?:max\w*\.? |permitted )?(?:tol(?:erance)?|variation)\b", re.I)
_OF_A_REFERENCE = re.compile(r"\b(?:AD|SB|MPD|AMP|AMM|MM|CMM)\b.*\bref(?:erence)?s?\.?$", re.I)
_MAY_NAME_A_TASK = re.compile(r"\b(?:task|description|component|inspection|requirement)s?\b", re.I)
_SAYS_LITTLE = ("", "or", "and", "andor", "other", "time", "alt", "alternate", "alternative", "secondary")
_PLACES = ("component", "part")
_OF_A_KIND = re.compile(r"(?:task|work|item|maintenance)?(?:type|kind|category|action)(?:of\w+|required)?|work")
_OF_A_DUE_LIST = {"governedby", "setby", "forecastdate"}
_SAY_WHAT = f"say what it is (--column HEADER=NAME) or leave it out (--column HEADER={IGNORE})"


def status_layout(sheet: Sheet, top: Mapping[int, list[str]], options: ImportOptions, counters: Counters) -> Layout:
    """The sheet as it would be if it were a status sheet."""
    layout = Layout(sheet, STATUS, counters=counters)
    known = {column.name for column in layout.spec.columns} | {IGNORE}
    mapped = {squeezed(header): name for header, name in options.columns.items() if name in known}
    rows = find_header(top, layout.counted, mapped)
    layout.header_row, layout.header_rows, layout.headers = rows.last, rows.last - rows.first + 1, rows.texts
    chosen = {at: mapped[squeezed(text)] for at, text in enumerate(rows.texts) if squeezed(text) in mapped}
    by_position = options.sheet_columns.get(sheet.source, {}).items()
    chosen |= {at: name for at, name in by_position if at < len(rows.texts) and name in known}
    placed = place_columns(rows.texts, layout.counted, {at: name * (name != IGNORE) for at, name in chosen.items()})
    for position, name in sorted(placed.columns.items()):
        if name in known:
            layout.meanings[position] = Meaning(name, "", _date_order(rows.texts[position]), position in chosen)
    _find_units(layout, chosen)
    placed.inferred.update(_widen_merged_headers(layout, chosen))
    _find_the_work(layout, chosen)
    _choose_the_name(layout, chosen)
    _settle_rivals(layout)
    for position in sorted(placed.inferred & layout.meanings.keys()):
        label = layout.spec.column(layout.meanings[position].column).label.lower()
        layout.notices.append(layout.at_header(f"read as the {label}; if that is wrong, {_SAY_WHAT}", position))
    _review_spare_columns(layout, chosen)
    return layout


def is_status_sheet(status: Layout, table: Layout, table_is_named: bool) -> bool:
    """`table` is the best layout of the same sheet as one of the fleet's own tables."""
    words = set(map(squeezed, status.headers))
    if status.missing() or words & _OF_A_DUE_LIST or _names_methods(status):
        return False
    stated = {
        group_of(meaning.column)
        for at, meaning in status.meanings.items()
        if meaning.exact or ((header := read_header(status.headers[at], status.counted)) and header.group)
    }
    held = table.present()
    if table.table == "programmes":  # Such as name and repeat_hours, which changes the programmes of those names.
        is_whole = table.header_row == status.header_row and len(held) >= len(status.meanings)
        if "name" in held and is_whole and not stated & {"last_done", "next_due"}:
            return False
    elif not table.missing():
        is_a_log = table.table in ("inspections", "tests") and held & {"finding", "value", "action"}
        is_a_list_of_parts = table.table == "components" and "program" in squeezed(table.heading_of("programme"))
        if (is_a_log or is_a_list_of_parts) and (table_is_named or "last_done" not in stated):
            return False
    if stated & LIMITS.keys() or ("next_due" in stated and len(status.meanings) >= len(held)):
        return True
    intervals = {measure_of(name) for name in status.present() if group_of(name) == "interval"}
    if intervals & {"", *CALENDAR} or (intervals and "last_done" in stated):
        return True
    # Bare hours and cycles are totals in every table of ours.
    is_dated = bool(held & {"date", "as_of"})
    return bool(intervals) and not (table_is_named or is_dated) and any("task" in word for word in words)


def _sample(layout: Layout, position: int) -> list[str]:
    cells = layout.sheet.columns[position][layout.first_row : layout.first_row + 20 * _CELLS_SAMPLED]
    return list(islice(filter(None, map(shown, cells)), _CELLS_SAMPLED))


def _mostly(verdicts: list[bool]) -> bool:
    return 2 * sum(verdicts) > len(verdicts)


def _names_methods(layout: Layout) -> bool:
    positions = (at for at, text in enumerate(layout.headers) if squeezed(text) == "method")
    return any(text.casefold() in METHODS for at in positions for text in _sample(layout, at))


def _date_order(header: str) -> str | None:
    pattern = DATE_PATTERN.search(header)
    order = "".join(part[0] for part in pattern.groups()).lower() if pattern else ""
    return order if order in ("dmy", "mdy", "ymd") else None


def _find_units(layout: Layout, chosen: Mapping[int, str]) -> None:
    """A column of units is known by its cells, whatever its header: one list calls it CODE."""
    for position in range(len(layout.headers)):
        if position in chosen:
            continue
        own, before = layout.meanings.get(position), layout.meanings.get(position - 1)
        follows_figures = before is not None and bool(group_of(before.column))
        is_named = own is not None and own.column == "unit"
        holds_units = (follows_figures or is_named) and _mostly(
            [bool(measure_named(it, layout.counted)) for it in _sample(layout, position)]
        )
        if holds_units and (follows_figures or _has_one_limit_in_any_unit(layout)):
            layout.meanings[position] = Meaning("unit")
        elif is_named and not follows_figures:
            del layout.meanings[position]


def _find_the_work(layout: Layout, chosen: Mapping[int, str]) -> None:
    """A header such as Type may stand over anything, so its cells must say so too."""
    for position, text in enumerate(layout.headers):
        if "work" in layout.present():
            return
        is_free = position not in chosen and position not in layout.meanings
        if is_free and _OF_A_KIND.fullmatch(squeezed(text)) and any(map(kind_in, _sample(layout, position))):
            layout.meanings[position] = Meaning("work")


def _has_one_limit_in_any_unit(layout: Layout) -> bool:
    return sum(meaning.column in LIMITS for meaning in layout.meanings.values()) == 1


def _widen_merged_headers(layout: Layout, chosen: Mapping[int, str]) -> list[int]:
    """One header such as "Last done" may stand over a column of dates and another of hours."""
    widened = []
    for position, text in enumerate(layout.headers):
        before = layout.meanings.get(position - 1)
        if text or position in chosen or position in layout.meanings or before is None:
            continue
        if before.column in (*LIMITS, "last_done", "next_due", "installed") and _mostly(
            [it[0].isdigit() for it in _sample(layout, position)]
        ):
            layout.meanings[position] = Meaning(before.column)
            widened.append(position)
    return widened


def _holds_limits(layout: Layout, position: int) -> bool:
    """Whether a column just after a limit's has cells such as "3 MO", under a header that says no more than "Or"."""
    before = layout.meanings.get(position - 1)
    if (
        before is None
        or group_of(before.column) not in LIMITS
        or squeezed(layout.headers[position]) not in _SAYS_LITTLE
    ):
        return False
    return any(take_apart(text, "repeat", "", layout.counted).figures for text in _sample(layout, position))


def _choose_the_name(layout: Layout, chosen: Mapping[int, str]) -> None:
    """Of several columns that could name the task, the likeliest that holds words does. The others tell tasks apart."""

    def unlikeliness(position: int) -> tuple[bool, bool, int]:
        texts, word = _sample(layout, position), squeezed(layout.headers[position])
        holds_codes = not texts or _mostly([bool(re.search(r"\d", it)) and " " not in it for it in texts])
        return not layout.meanings[position].exact, holds_codes, TASK_NAMES.index(word) if word in TASK_NAMES else 0

    if _mostly([text.isdecimal() for at in layout.positions("task") for text in _sample(layout, at)]):
        free = (at for at in range(len(layout.headers)) if at not in layout.meanings and at not in chosen)
        for position in [at for at in free if _MAY_NAME_A_TASK.search(layout.headers[at])][:1]:
            layout.meanings[position] = Meaning("task")  # "Item" only counts the rows.
    names = sorted(layout.positions("task"), key=unlikeliness)
    twins = [at for at in names[1:] if layout.headers[at] == layout.headers[names[0]] and layout.has_data(at)]
    if twins and any(group_of(it.column) for at, it in layout.meanings.items() if names[0] < at < twins[0]):
        cause = (
            f"another table starts in column {column_letter(twins[0])}; put it beneath this one, or on its own sheet"
        )
        layout.problems.append(layout.at_header(cause))
    for position in names[1:]:
        word, named_by = (squeezed(layout.headers[at]) for at in (position, names[0]))
        uses = ("position" if word.startswith(_PLACES) else "task_number", "remarks")
        if word.startswith("program"):  # Beside a task, it is more likely the whole maintenance programme's name.
            uses = ("programme" if named_by.startswith(_PLACES) else "remarks", "remarks")
        layout.meanings[position] = Meaning(next(it for it in uses if it == "remarks" or it not in layout.present()))
    if not names and (numbers := layout.positions("task_number")):
        layout.meanings[numbers[0]] = Meaning("task")
    for position in layout.positions("finding"):  # "Result" may as well head a formula's verdict, such as "due".
        texts = [squeezed(text) for text in _sample(layout, position)]
        verdicts = [bool(_VERDICT.fullmatch(text)) for text in texts if text != "ok"]
        is_a_guess = "result" in squeezed(layout.headers[position]) and not layout.meanings[position].exact
        if is_a_guess and verdicts and all(verdicts):
            del layout.meanings[position]


def _settle_rivals(layout: Layout) -> None:
    """Every column of a limit is read. Of other rivals the user's choice wins, and figures are never chosen between."""
    for name in sorted(layout.present()):
        rivals = layout.positions(name)
        if len(rivals) == 1 or name in _MAY_REPEAT or group_of(name) in LIMITS:
            continue
        kept = [at for at in rivals if layout.meanings[at].exact] or [at for at in rivals if layout.has_data(at)]
        if name == "task_number":  # "No." is more often a count of the rows.
            kept.sort(key=lambda at: "task" not in squeezed(layout.headers[at]))
        cells = [layout.sheet.columns[at][layout.first_row :] for at in kept]
        if (group_of(name) or name == "aircraft") and any(other != cells[0] for other in cells):
            both = " and ".join(f"{quoted(layout.headers[at])} ({column_letter(at)})" for at in kept)
            cause = f"{both} both mean {name}; rename one, or leave it out (--column HEADER={IGNORE})"
            layout.problems.append(layout.at_header(cause))
        else:
            kept = (kept or rivals)[:1]
        for position in set(rivals) - set(kept):
            del layout.meanings[position]


def _may_limit(layout: Layout, position: int) -> bool:
    text = layout.headers[position]
    if (header := read_header(text, layout.counted)) and not header.group and header.measure != "date":
        return True
    return may_be_a_limit(text) or (not header and may_be_a_due_point(text)) or _holds_limits(layout, position)


def _review_spare_columns(layout: Layout, chosen: Mapping[int, str]) -> None:
    if layout.missing():
        cause = "a status sheet needs a column that names each task; say which header it is (--column HEADER=task)"
        layout.problems.append(layout.at_header(cause)._replace(column="task"))
    groups = set(map(group_of, layout.present()))
    lacks_ages = bool(groups & {"life_limit", "threshold"}) and "installed" in groups and not groups & {"prior", "part"}
    unused = sorted({column.name for column in layout.spec.columns} - layout.present())
    for position, text in enumerate(layout.headers):
        if position in layout.meanings or not layout.has_data(position):
            continue
        header = read_header(text, layout.counted)
        has_figures = any(re.search(r"\d", cell) for cell in _sample(layout, position))
        if position in chosen:
            cause = "left out, as you chose"
        elif has_figures and lacks_ages and may_be_a_parts_age(text) and (header or not may_be_a_limit(text)):
            cause = "this could be the part's age when fitted (prior_hours), its age now (part_hours) or the aircraft's"
            layout.problems.append(layout.at_header(f"{cause}: {_SAY_WHAT}", position))
            continue
        elif use_since_in(text):
            layout.meanings[position] = Meaning("use_since")
            cause = "read as the use since the task was last done, which can only make it due sooner"
        elif header and header.group == OURS:
            layout.verdicts.append(position)
            continue
        elif has_figures and _may_limit(layout, position):
            layout.meanings[position] = Meaning("other_limit")
            cause = f"this may be a limit, so no row with a figure here is OK; {_SAY_WHAT}"
        elif _OF_A_REFERENCE.search(text):
            layout.meanings[position] = Meaning("reference")
            continue
        elif _OF_A_TOLERANCE.match(text):
            layout.meanings[position] = Meaning("tolerance")
            cause = "kept with the remarks. It moves no due point, until you give it to the programme"
        elif "crack" in squeezed(text):
            layout.meanings[position] = Meaning("crack")
            cause = f"read as the size of a crack, so any above 0 is a find; if that is wrong, {_SAY_WHAT}"
        elif header and header.column in layout.present():
            cause = f"left out, since {quoted(layout.heading_of(header.column))} gives the same"
        else:
            layout.left_out.append(layout.heading(position))
            cause = f"left out, since a status sheet has no such column{suggestion(text[:60], unused)}"
        layout.notices.append(layout.at_header(cause, position))
