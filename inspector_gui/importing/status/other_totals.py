"""Totals that a title gives beside the aircraft's: an engine's, an APU's or a meter's. Some rows may count in them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from inspector_gui.fleet.records import UNKNOWN
from inspector_gui.importing.files.sheets import Cell, Sheet, is_blank, quoted, shown
from inspector_gui.importing.layout.layouts import Layout
from inspector_gui.importing.status.limit_cells import NUMBER
from inspector_gui.importing.status.tasks import Task

METERS = ("tach", "hobbs")
Totals = Mapping[tuple[str, str], Mapping[str, float]]  # By kind and side, and then by clock.

_SIDE = r"(?:[lr]/?h|left|right|(?:no\.? ?|#)?[1-4])"
_HOURS, _CYCLES = r"hours|hrs|time|tt|ttsn|ttis|tsn|fh", r"cycles|cyc|csn|tcsn|fc"
_WHOSE = (
    rf"(?:(?:current|present|total) )?(?:(?P<side>{_SIDE}) )?(?P<kind>eng(?:ine)?|prop(?:eller)?|apu|tach|hobbs)\.?"
    rf"(?: ?(?P<side_after>{_SIDE})(?![\d.,]))?"
)
_MEASURE = rf"(?:total )?(?:(?P<cycles>{_CYCLES})|(?P<hours>{_HOURS}))"
_LABEL = re.compile(rf"(?:^|(?<=[\d,;|] )){_WHOSE}(?: (?:{_MEASURE}|reading))?\b ?[:=]? ?(?P<figure>{NUMBER})?", re.I)
_A_ROW_OF_A_BLOCK, _A_MEASURE = re.compile(rf"{_WHOSE}:?", re.I), re.compile(_MEASURE, re.I)
_OPENS_A_ROW = re.compile(rf"{_WHOSE}(?!\w)", re.I)
_A_FIGURE_OF_ITS_ROW = re.compile(rf"\b{_MEASURE}[\s:=|]+(?P<figure>{NUMBER})", re.I)
_ANY_OWNER = re.compile(
    r"\b(?:eng(?:ine)?|prop(?:eller)?|apu|tach|hobbs|aircraft|airframe|a/[cf]|last|next|since)\b", re.I
)
_SAYS_OWN_TIME = re.compile(r"\b(?:eng(?:ine)?|prop(?:eller)?|apu|own)\.? (?:hrs|hours|times?|cyc\w*)\b", re.I)
_ROUNDING = 1.5  # Of a remainder, which may be shown in whole hours.
_TASKS_OF = {
    "engine": r"eng(?:ine)?|hot section|hsi|dis[ck]|turbine|compressor|impeller|nozzles?|magnetos?|igniters?|borescope",
    "propeller": r"prop(?:eller)?|governor",
    "apu": "apu",
}
_CHAPTERS = {"engine": "7", "propeller": "61", "apu": "49"}
_SIDES = {"l": "1", "r": "2"}
_ROWS_IN_A_BLOCK, _LONGEST = 6, 300


class OtherTotal(NamedTuple):
    kind: str  # A key of `_TASKS_OF`, or one of `METERS`.
    side: str  # 1 to 4, or blank.
    clock: str
    cell: Cell
    row: int


def _total(whose: re.Match[str], measure: re.Match[str], cell: Cell, index: int) -> OtherTotal:
    kind = next(it for it in (*_TASKS_OF, *METERS) if it.startswith(whose["kind"].lower()))
    side = _side(whose["side"] or whose["side_after"] or "")
    return OtherTotal(kind, side, "cycles" if measure["cycles"] else "hours", cell, index + 1)


def _side(text: str) -> str:
    return _SIDES.get(text[:1].lower(), text[-1:])


def _is_a_figure(cell: Cell) -> bool:
    return bool(re.fullmatch(NUMBER, shown(cell)))


def other_totals_in(sheet: Sheet, index: int) -> Iterator[OtherTotal]:
    """Of one title row: "Engine TT: 7200", or a row named Engine in a small table with a column of hours."""
    filled = [(at, cell) for at, cell in enumerate(sheet.row(index)) if not is_blank(cell)]
    for order, (_, cell) in enumerate(filled):
        text = " ".join(shown(cell).split())[:_LONGEST]
        for label in _LABEL.finditer(text):
            beside = [other for _, other in filled[order + 1 : order + 2] if label.end() == len(text)]
            is_a_total = label["hours"] or label["cycles"] or label["kind"].lower() in METERS
            if is_a_total and (figure := label["figure"] or next(filter(_is_a_figure, beside), "")):
                yield _total(label, label, figure, index)
    if filled and (whose := _OPENS_A_ROW.match(shown(filled[0][1]))):  # LH Engine, PW530A, S/N, 41, TSN, 6620.
        for label in _A_FIGURE_OF_ITS_ROW.finditer("|".join(shown(cell) for _, cell in filled)[:_LONGEST]):
            if len(_ANY_OWNER.findall(label.string[: label.start()])) == 1:
                yield _total(
                    whose, label, next((it for _, it in filled if shown(it) == label["figure"]), label["figure"]), index
                )
    if filled and (whose := _A_ROW_OF_A_BLOCK.fullmatch(shown(filled[0][1]))):
        for at, cell in filled[1:]:
            above = sheet.columns[at][max(index - _ROWS_IN_A_BLOCK, 0) : index]
            if _is_a_figure(cell) and (
                measure := next(filter(None, map(_A_MEASURE.fullmatch, map(shown, above))), None)
            ):
                yield _total(whose, measure, cell, index)


def other_totals_beside(layout: Layout, index: int) -> Iterator[OtherTotal]:
    """Of one task, under a header such as "Engine hours" that is otherwise left out."""
    for at, header in enumerate(layout.headers):
        label = _LABEL.fullmatch(header.lower().removesuffix(" now")) if header in layout.left_out else None
        if label and (label["hours"] or label["cycles"]) and _is_a_figure(cell := layout.sheet.columns[at][index]):
            yield _total(label, label, cell, index)


def meter_counted_in(totals: Sequence[OtherTotal], headers: str, has_hours: bool) -> OtherTotal | None:
    """The meter that stands for the aircraft's hours: the one that the headers name, or any if it has no others."""
    meters = sorted((it for it in totals if it.kind in METERS), key=lambda it: METERS.index(it.kind))
    named = [it for it in meters if it.kind in headers.lower()]
    return next(iter(named or ([] if has_hours else meters)), None)


def offer_own_totals(offered: Mapping[Task, Totals]) -> None:
    """Sets `own_totals`, for one aircraft. If one row of an assembly could be in its time, so could all."""
    is_current = any(not any(_is_of(it, kind) for kind in _TASKS_OF) and _implied(it) == {} for it in offered)
    candidates = {
        task: _of_its_assembly(task, totals) or (_by_its_remainder(task) if is_current else {})
        for task, totals in offered.items()
    }
    in_doubt = {
        name for task, its in candidates.items() for name, figures in its.items() if _could_be_in(task, figures)
    }
    for task, its in candidates.items():
        its = {name: figures for name, figures in its.items() if name in in_doubt}
        if len(its) == 1:
            [(task.assembly, figures)] = its.items()
            task.own_totals = dict(figures)
        elif any(_is_ahead(task, figures) for figures in its.values()):
            task.leave_unread(f"its totals may be in the time of {' or '.join(its)}, and not the aircraft's")
        elif not candidates[task] and (said := _SAYS_OWN_TIME.search(task.heading_in_full)) and _has_totals(task):
            task.doubt(f"its heading says {quoted(said[0])}, and that assembly's own totals are not given")
        elif "retire" not in task.limits and not task.fitted.totals and _is_ahead(task, task.age_now):
            task.assembly, task.own_totals = "the part", {it: age for it, age in task.age_now.items() if age < UNKNOWN}


def _has_totals(task: Task) -> bool:
    return bool(task.last_done.totals or task.next_due.totals or task.fitted.totals)


def _implied(task: Task) -> dict[str, float] | None:
    """Its next due less its remainder, wherever that is not the aircraft's total. None with no such pair."""
    now, due = task.airframe.totals.totals, task.next_due.totals
    totals = {it: round(due[it] - left, 6) for it, left in task.remaining.items() if it in due and it in now}
    return (
        {it: total for it, total in totals.items() if total > 0 and abs(total - now[it]) > _ROUNDING}
        if totals
        else None
    )


def _by_its_remainder(task: Task) -> dict[str, Mapping[str, float]]:
    """Where other rows count down from the aircraft's totals, one of an engine's that does not is in the engine's."""
    kind, totals = next((it for it in _TASKS_OF if _is_of(task, it)), ""), _implied(task)
    return {f"the {kind}": totals} if kind and totals else {}


def _words_of(task: Task) -> str:
    return f"{task.name} {task.text('position')} {task.heading}"


def _of_its_assembly(task: Task, totals: Totals) -> dict[str, Mapping[str, float]]:
    """By the assembly's name."""
    sides = {_side(it) for it in re.findall(rf"(?<![\w-]){_SIDE}(?![\w-])", _words_of(task), re.I)} if totals else set()
    return {
        f"{kind} {side}" if side else f"the {kind}": figures
        for (kind, side), figures in totals.items()
        if _is_of(task, kind) and not (side and sides and side not in sides)
    }


def _is_of(task: Task, kind: str) -> bool:
    if kind in METERS:
        return kind == "tach"  # Maintenance is not counted by the Hobbs meter unless a header says so.
    return bool(re.search(rf"\b(?:{_TASKS_OF[kind]})\b", _words_of(task), re.I)) or task.text("ata").startswith(
        _CHAPTERS[kind]
    )


def _is_ahead(task: Task, figures: Mapping[str, float]) -> bool:
    given, now = task.last_done.totals | task.next_due.totals, task.airframe.totals.totals
    return any(now.get(clock, own) < own < UNKNOWN for clock, own in figures.items() if clock in given)


def _could_be_in(task: Task, figures: Mapping[str, float]) -> bool:
    done = task.last_done.totals
    return _is_ahead(task, figures) or any(0 < done.get(clock, 0) <= own for clock, own in figures.items())
