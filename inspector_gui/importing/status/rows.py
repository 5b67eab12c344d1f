"""Reading one row of a status sheet as a task."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, time
from typing import TypeVar

from inspector_gui.common import words
from inspector_gui.fleet.limits import CALENDAR
from inspector_gui.fleet.records import UNKNOWN, USAGE_CLOCKS, Moment
from inspector_gui.fleet.work import TOLERANCE
from inspector_gui.importing.files.sheets import Cell, quoted, shown
from inspector_gui.importing.status.columns import AGES
from inspector_gui.importing.status.headers import use_since_in
from inspector_gui.importing.status.kinds import kind_in
from inspector_gui.importing.status.margins import read_margins
from inspector_gui.importing.status.moment_cells import pieces_of
from inspector_gui.importing.status.row_cells import RowCells
from inspector_gui.importing.status.row_limits import LimitReader
from inspector_gui.importing.status.tasks import AT_ONCE, UNSTATED, Airframe, Task, UseSince
from inspector_gui.importing.status.words import measure_named
from inspector_gui.importing.values import cells
from inspector_gui.importing.values.cells import BadCell
from inspector_gui.importing.values.dates import from_day_number
from inspector_gui.importing.values.numerals import write_number
from inspector_gui.importing.vocabulary import squeezed

_Figure = TypeVar("_Figure", date, float)
_TEXTS = (
    "task_number",
    "reference",
    "ata",
    "part_number",
    "serial",
    "position",
    "inspector",
    "work_order",
    "not_applicable",
    "remarks",
    "programme",
    "parent",
)
_NEW = ("new", "sincenew", "fromnew", "atmanufacture", "original", "factory")
_NEVER = (*_NEW, "never", "notyet", "notyetdone")
_COMPLIED = ("cw", "pcw", "complied", "compliedwith", "closed", "done", "terminated")
_NO = ("no", "false", "n", "0", "applicable", "applies")
_YES = ("yes", "true", "y")
_OPEN = ("", "tbd", "tba", "tbc", "unknown", "unk", "notknown")  # The first is what remains of "?".
_SINCE_NEW = re.compile(r"(?<![a-z])[ct]sn\b", re.I)
_PROSE = re.compile(r"\b(?:within|before|after|from|next|prior|when|see|each|every)\b", re.I)
_DIRECTIVE = re.compile(r"(?:(?:FAA|EASA|CAA) )?(?:AD|A?SB|CF)[ -]?\d", re.I)
_BETWEEN_NUMBERS = re.compile(r"[\s,/-]*\b[PS]/?N\b[:.]? ?|\s[-–]\s|\s*[/,;\n]\s*", re.I)
_OWN_UNIT = r"(?:apu|eng(?:ine)?|prop)\.? ?(?:h|hrs?|hours|c|cyc\w*)"
_IN_OWN_TIME, _OF_OWN_TIME = re.compile(rf"[\d,. ]+{_OWN_UNIT}", re.I), re.compile(rf"\d ?{_OWN_UNIT}\b", re.I)
_ONCE_IN_REMARKS = re.compile(r"(?:one[ -]?time|once only|non[ -]?recurring)\b(?!.*\b(?:then|every|repeat))", re.I)
_EXCUSED = re.compile(r"(?:n/?a|not applicable) (?:by|per|due to) [^?]*$", re.I)
_EARLIEST = date(1930, 1, 1)  # A formula that adds an interval to a blank date gives one soon after 1900.


class RowReader(RowCells):
    def task(self, row: int, name: str, airframe: Airframe) -> Task:
        texts = {column: text for column in _TEXTS if (text := self.text(row, column))}
        if (excuse := texts.get("not_applicable")) and squeezed(excuse) in (*_NO, *_OPEN):
            del texts["not_applicable"]
        texts = _numbers_in(self.text(row, "part_and_serial")) | texts
        if work := kind_in(self.text(row, "work")):
            texts["work"] = work
        if _DIRECTIVE.match(texts.get("task_number", "")):
            texts.setdefault("reference", texts["task_number"])
        for position, _, cell in self.filled(row, "finding"):
            with self.reporting(row, self.layout.heading(position)):
                texts["finding"] = cells.read_choice(self.layout.spec.column("finding"), cell)
        task = Task(self.layout, row, airframe, name, texts)
        LimitReader(self).read(task)
        self._read_cracks(task)
        task.last_done = _without_blanks_as_zeros(self.moment(row, "last_done", task), task)
        task.next_due, task.fitted = (self.moment(row, group, task) for group in ("next_due", "installed"))
        if not (task.last_done.on or any(task.last_done.totals.values())) and self._says(row, "last_done", _NEW):
            task.last_done = UNSTATED  # "New, at 0 cycles" is no work done.
        if _OF_OWN_TIME.search(task.unread):
            _set_totals_aside(task)
        task.is_never_done = task.last_done == UNSTATED and self._says(row, "last_done", _NEVER)
        task.is_done_unknown = not task.is_never_done and any(
            not cells.is_nothing(cell) for _, _, cell in self.filled(row, "last_done")
        )
        if self._says(row, "installed", _NEW) or (task.fitted == UNSTATED and self._says(row, "last_done", _NEW)):
            task.fitted = Moment.at(task.fitted.on, {"hours": 0.0, "cycles": 0.0} | task.fitted.totals)
        task.prior, task.age_now = (self._ages(task, group) for group in AGES)
        self._doubt_an_age_as_a_fitting(task)
        self._read_use_since(task)
        read_margins(task)
        if re.search("[1-9]", tolerance := self.text(row, "tolerance")):
            task.add_remark(f"{TOLERANCE}{tolerance}")
        for position, _, cell in self.filled(row, "made_on"):
            with self.reporting(row, self.layout.heading(position)):
                if not self._is_words(row, position, cell):
                    task.made_on = self.figures.date(cell, self.layout.meanings[position].date_order)
        if not (task.limits or task.unread):
            self._read_remarks_for_a_limit(task)
        if task.is_once:
            _take_as_once(task)
        return task

    def _read_remarks_for_a_limit(self, task: Task) -> None:
        """A row with no limit may say there why it has none."""
        remarks = task.text("remarks")
        if _ONCE_IN_REMARKS.match(remarks):
            task.is_once = True
        elif _EXCUSED.match(remarks) and task.next_due == UNSTATED and "not_applicable" not in self.layout.present():
            task.texts["not_applicable"] = remarks
            self.sheet.notices.append(task.note("remarks", f"{quoted(remarks)} is taken as why it does not apply"))

    def _read_cracks(self, task: Task) -> None:
        for position, _, cell in self.filled(task.row, "crack"):
            heading, text = self.layout.heading(position), shown(cell)
            with self.reporting(task.row, heading):
                if cells.is_nothing(cell) or not self._tells_of_a_crack(cell):
                    continue
                if task.text("finding") == "clear":
                    raise BadCell(f"{quoted(cell)} tells of a crack, and the row's finding is clear")
                task.texts.setdefault("finding", "found")
                task.add_remark(f"{heading}: {text}")

    def _tells_of_a_crack(self, cell: Cell) -> bool:
        text = shown(cell)
        if re.search(r"\d", text):
            return bool(re.search("[1-9]", text))
        if squeezed(text) in (*_NO, *_YES):
            return squeezed(text) in _YES
        return cells.read_choice(self.layout.spec.column("finding"), cell) != "clear"

    def _says(self, row: int, group: str, spellings: tuple[str, ...]) -> bool:
        return any(squeezed(shown(cell)) in spellings for _, _, cell in self.filled(row, group))

    def _is_words(self, row: int, position: int, cell: Cell) -> bool:
        """Whether a cell has no figure at all, as with "see logbook"."""
        if not isinstance(cell, str) or re.search(r"\d", cell):
            return False
        if not cells.is_nothing(cell) and squeezed(cell) not in (*_NEVER, "notknown"):
            self.note(row, position, f"{quoted(cell)} is no date or figure, so it is taken as not known")
        return True

    def moment(self, row: int, group: str, task: Task | None = None) -> Moment:
        """The date and totals in a group's columns."""
        day: date | None = None
        totals: dict[str, float] = {}
        for position, measure, cell in self.filled(row, group):
            with self.reporting(row, self.layout.heading(position)):
                if task and task.is_once and group == "next_due" and squeezed(shown(cell)) in _COMPLIED:
                    continue
                if task and group == "next_due" and _may_say_when(cell):
                    task.leave_unread(f"{self.layout.heading(position)}: {shown(cell)}")
                    self.note(row, position, f"{quoted(cell)} is not understood, so {quoted(task.name)} cannot be OK")
                    continue
                if self._is_words(row, position, cell):
                    continue
                if task and _IN_OWN_TIME.fullmatch(shown(cell)) and not self.counted:
                    task.doubt(f"{self.layout.heading(position)}: {shown(cell)}")
                    continue
                measure = measure or measure_named(self.unit_beside(row, position), self.counted)
                pieces = pieces_of(cell, "date" if measure in CALENDAR else measure, self.counted)
                for clock, piece in pieces.items():
                    if not clock and task and group == "next_due":
                        clock = self._clock_that_agrees(piece, task)
                    clock = clock or self._sole_clock(row, position, piece, task)
                    if clock == "date" and not _is_no_date(piece):
                        day = _the_same(day, self.figures.date(piece, self.layout.meanings[position].date_order))
                    elif clock not in ("", "date"):
                        totals[clock] = _the_same(totals.get(clock), self.figures.number(piece, clock))
        return Moment.at(day if day and day >= _EARLIEST else None, totals)

    def _clock_that_agrees(self, due: Cell, task: Task) -> str:
        """The one on which a bare next due is just the last done plus the interval."""
        if (repeat := task.limits.get("repeat")) is None:
            return ""
        done, figure = task.last_done.totals, write_number(due) if isinstance(due, float) else shown(due)
        clocks = [
            it for it in repeat.clocks if it in done and figure == write_number(round(repeat.after(it, done[it]), 6))
        ]
        return clocks[0] if len(clocks) == 1 else ""

    def _sole_clock(self, row: int, position: int, figure: Cell, task: Task | None) -> str:
        """What a figure with no unit counts, where the task leaves no choice."""
        clocks = {clock for limit in task.limits.values() for clock in limit.clocks} if task else set()
        could_be_a_date = "days" in clocks and from_day_number(shown(figure)) is not None
        readings = (clocks - {"days"}) | ({"date"} if could_be_a_date else set())
        if len(readings) == 1:
            return readings.pop()
        if task and shown(figure) != "0":
            task.leave_unread(f"{self.layout.heading(position)}: {shown(figure)}")
        self.note(row, position, f"{quoted(figure)} has no unit, and the task's limits do not show which; write it in")
        return ""

    def _ages(self, task: Task, group: str) -> dict[str, float]:
        ages: dict[str, float] = {}
        for position, measure, cell in self.filled(task.row, group):
            clocks = (measure,) if measure else USAGE_CLOCKS
            with self.reporting(task.row, self.layout.heading(position)):
                if squeezed(shown(cell)) in _NEW:
                    ages |= dict.fromkeys(clocks, 0.0)
                elif cells.is_nothing(cell):
                    continue
                elif isinstance(cell, str) and not re.search(r"\d", cell):
                    ages |= dict.fromkeys(clocks, UNKNOWN)
                elif measure:
                    ages[measure] = self.figures.number(cell, measure)
                else:
                    ages |= self._ages_in(task, position, cell)
        return ages

    def _ages_in(self, task: Task, position: int, cell: Cell) -> Iterator[tuple[str, float]]:
        """From a cell that says its own units, such as "1200 TSN / 900 CSN"."""
        for clock, piece in pieces_of(cell, "", self.counted).items():
            clock = clock or self._sole_clock(task.row, position, piece, task)
            if clock == "date":
                raise BadCell(f"{quoted(cell)} is not an age in hours or cycles")
            if clock:
                yield clock, self.figures.number(piece, clock)

    def _read_use_since(self, task: Task) -> None:
        for position, _, cell in self.filled(task.row, "use_since"):
            heading, text, size = self.layout.heading(position), shown(cell), None
            clock, is_at_fitting, is_overhaul = use_since_in(heading) or ("hours", False, False)
            if cells.is_nothing(cell) and "?" not in text:
                continue
            with suppress(BadCell):  # A formula's error, or a remark, is no reason to stop the import.
                size = 0.0 if squeezed(text) in _NEW else self.figures.number(cell, clock)
            task.use_since.append(UseSince(heading, text, clock, size, is_at_fitting, is_overhaul))

    def _doubt_an_age_as_a_fitting(self, task: Task) -> None:
        for position, _, cell in self.filled(task.row, "installed"):
            if _SINCE_NEW.search(shown(cell)) and any(task.fitted.totals.values()) and not (task.prior or task.age_now):
                task.leave_unread(f"{self.layout.heading(position)}: {shown(cell)}")
                task.fitted = Moment(task.fitted.on)
                self.note(task.row, position, f"{quoted(cell)} may be the part's own age; if so, map it as the prior")

    def daily_use(self, row: int) -> dict[str, float]:
        rates = {}
        for column in ("hours_per_day", "cycles_per_day"):
            for position, _, cell in self.filled(row, column):
                with self.reporting(row, self.layout.heading(position)):
                    if not self._is_words(row, position, cell):
                        rates[column] = self.figures.number(cell, column)
        return rates


def _set_totals_aside(task: Task) -> None:
    """Of a row whose limit is in an APU's or an engine's own unit. They would pass for the aircraft's."""
    for label, moment in (("Last done", task.last_done), ("Next due", task.next_due)):
        if totals := [words.usage(total, clock) for clock, total in moment.totals.items()]:
            task.add_remark(f"{label}, perhaps in its own time: {words.listed(totals)}")
    task.last_done, task.next_due = Moment(task.last_done.on), Moment(task.next_due.on)


def _numbers_in(text: str) -> dict[str, str]:
    """A lone number may be either, and a wrong serial could join two parts, so it is kept as the part number."""
    pieces = [piece for piece in _BETWEEN_NUMBERS.split(text) if piece]
    if len(pieces) == 2:
        return {"part_number": pieces[0], "serial": pieces[1]}
    return {"part_number": text} if text else {}


def _take_as_once(task: Task) -> None:
    """With no threshold and no due point, it is needed at once by any part that has not had it."""
    if "repeat" in task.limits:
        task.leave_unread("one time")
    elif task.last_done != UNSTATED or task.next_due == UNSTATED:
        task.limits.setdefault("first", AT_ONCE)


def _without_blanks_as_zeros(done: Moment, task: Task) -> Moment:
    """A 0 on a clock that the task does not count is no total of the aircraft's."""
    counted = {clock for limit in task.limits.values() for clock in limit.clocks}
    return Moment.at(done.on, {clock: total for clock, total in done.totals.items() if total or clock in counted})


def _may_say_when(cell: Cell) -> bool:
    """Whether words under Next due may be a due point, as "before next flight" is and a formula's error is not."""
    if not isinstance(cell, str) or cell.lstrip().startswith("#") or cells.is_nothing(cell):
        return False
    if re.search(r"\d", cell):
        return bool(_PROSE.search(cell))
    return squeezed(cell) not in (*_OPEN, "ok", "notdue", "current")


def _the_same(held: _Figure | None, given: _Figure) -> _Figure:
    if held not in (None, given):
        raise BadCell(f"{quoted(given)} contradicts {quoted(held or 0.0)}, which another column gives for the same")
    return given


def _is_no_date(cell: Cell) -> bool:
    """What a formula makes of a blank date."""
    return isinstance(cell, time) or shown(cell) in ("0", "00/01/1900", "1/0/1900", "00.01.1900")
