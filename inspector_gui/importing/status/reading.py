"""Reading a status sheet: which rows are tasks, and which aircraft each is of."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from inspector_gui.common.errors import Problem
from inspector_gui.common.progress import report
from inspector_gui.fleet.records import Moment
from inspector_gui.importing.files.sheets import Cell, is_blank, quoted, shown
from inspector_gui.importing.layout.furniture import furniture_kind, might_be_furniture
from inspector_gui.importing.layout.layouts import Layout
from inspector_gui.importing.layout.widths import width_faults
from inspector_gui.importing.options import ImportOptions
from inspector_gui.importing.status.assemblies import is_the_assembly, own_totals_in, serial_in
from inspector_gui.importing.status.columns import LIMITS, group_of, measure_of
from inspector_gui.importing.status.continuations import take_in
from inspector_gui.importing.status.figures import Figures
from inspector_gui.importing.status.headers import Header, read_header
from inspector_gui.importing.status.other_totals import (
    METERS,
    OtherTotal,
    meter_counted_in,
    offer_own_totals,
    other_totals_beside,
    other_totals_in,
)
from inspector_gui.importing.status.rows import RowReader
from inspector_gui.importing.status.tasks import UNSTATED, Airframe, StatusSheet, Task
from inspector_gui.importing.status.titles import Fact, facts_in, may_be_a_name, opens_with_a_label, registration_in
from inspector_gui.importing.values.cells import read_text
from inspector_gui.importing.vocabulary import folded, squeezed

_ROWS_A_REPORT = 500
_A_NOTE = re.compile(r"(?:\*+ ?|n\.?b\.?:? |notes?: ?)(\w.*)", re.I | re.S)
_AFTER_A_DITTO = re.compile(r"""(?:(?:"|''|〃|ditto\b) ?)+ (\w[\w /#.-]*|#\d)""", re.I)
_A_SIDE = re.compile(r"\b(?:[LR]/?H|left|right|fwd|aft|inbd|outbd|no\.? ?\d)\b|#\d", re.I)
_DITTOS = ('"', "''", "〃", "ditto")
_PARTICULARS = re.compile(
    r"[\s,;(-]*\b(?:[sp]/?n|[tc]s[no])\b.*", re.I | re.S
)  # They go with the part, so name no place.


def read_status_sheets(layouts: Sequence[Layout], options: ImportOptions, known: Iterable[str]) -> list[StatusSheet]:
    """`known` holds the fleet's registrations, any of which may be a sheet's name."""
    registrations = {squeezed(name): name for name in known}
    surveys = [Figures(layout.sheet, options) for layout in layouts]
    sheets = [_SheetReader(it, seen, options, registrations).read() for it, seen in zip(layouts, surveys, strict=True)]
    evidence = [survey.evidence for survey in surveys]
    return [
        _SheetReader(it.layout, Figures(it.layout.sheet, options, evidence), options, registrations).read()
        if it.questions
        else it
        for it in sheets
    ]


class _Block(NamedTuple):
    """One aircraft's titles, and its rows."""

    facts: list[Fact]
    other_totals: list[OtherTotal]
    rows: list[int]


class _Section(NamedTuple):
    """What a heading says of the rows beneath it."""

    heading: str = ""
    serial: str = ""
    own_totals: Mapping[str, float] = {}


class _SheetReader:
    def __init__(self, layout: Layout, figures: Figures, options: ImportOptions, known: dict[str, str]) -> None:
        self._layout, self._figures, self._options, self._known = layout, figures, options, known
        self._sheet = StatusSheet(layout)
        self._rows = RowReader(self._sheet, figures)
        self._airframes: dict[str, Airframe] = {}
        self._blocks = [_Block([], [], [])]
        self._sections: dict[int, _Section] = {}  # By row.
        self._notes_beneath: dict[int, str] = {}  # Likewise.
        self._unnamed = ""
        self._told: set[str] = set()
        self._top = layout.header_row + 1 - layout.header_rows
        self._header = [[shown(cell).casefold() for cell in layout.sheet.row(at)] for at in self._header_indices]
        figured = (*LIMITS, "last_done", "next_due", "installed")
        self._figured = [at for at, meaning in layout.meanings.items() if group_of(meaning.column) in figured]

    @property
    def _header_indices(self) -> range:
        return range(self._top, self._layout.header_row + 1)

    def read(self) -> StatusSheet:
        self._sort_rows()
        self._review_widths([row for block in self._blocks for row in block.rows])
        for block in self._blocks:
            self._read_block(block)
        sheet = self._sheet
        sheet.airframes = list(self._airframes.values())
        sheet.notices += [doubt for task in sheet.tasks for doubt in task.doubts]
        sheet.notices += self._figures.notices
        sheet.questions = self._figures.questions
        return sheet

    def _note(self, row: int | None, cause: str, column: str = "") -> None:
        heading = self._layout.heading_of(column) if column in self._layout.present() else ""
        self._sheet.notices.append(Problem(cause, self._layout.sheet.source, row, heading))

    def _note_once(self, row: int | None, cause: str, column: str) -> None:
        if cause not in self._told:
            self._told.add(cause)
            self._note(row, cause, column)

    def _sort_rows(self) -> None:
        sheet, counted, section = self._layout.sheet, self._layout.counted, _Section()
        for index in range(self._top):
            self._blocks[0].facts.extend(facts_in(sheet, index, counted, has_row_below=index + 1 < self._top))
            self._blocks[0].other_totals.extend(other_totals_in(sheet, index))
        for index in range(self._layout.first_row, len(sheet)):
            row = sheet.row(index)
            filled = [cell for cell in row if not is_blank(cell)]
            if not filled or [shown(cell).casefold() for cell in row] in self._header:
                continue
            if self._is_another_header(row):
                section = _Section(self._take_header(index, row))
                continue
            is_lone = len(set(filled)) == 1 and isinstance(filled[0], str) and not self._has_figures(row)
            if figures := own_totals_in(filled):
                section = self._take_assembly(index + 1, filled, figures)
            elif self._is_title(row, filled, is_lone) and (facts := facts_in(sheet, index, counted)):
                if any(fact.column == "aircraft" for fact in facts) and self._blocks[-1].rows:
                    self._blocks.append(_Block([], [], []))
                self._blocks[-1].facts.extend(facts)
                self._blocks[-1].other_totals.extend(other_totals_in(sheet, index))
                section = _Section()
            elif is_lone and self._blocks[-1].rows[-1:] == [index] and (note := _A_NOTE.match(shown(filled[0]))):
                self._notes_beneath[index] = note[1]
                self._note(index + 1, "taken as a remark on the row above")
            elif (len(filled) == 1 or might_be_furniture(filled[0]) or not shown(filled[0])[0].isalpha()) and (
                kind := furniture_kind(row, may_be_prose=False)
            ):
                self._note(index + 1, f"left out, since it is {kind}")
            elif is_lone and (section.heading or not self._is_a_bare_task(index)):
                section = _Section(shown(filled[0]), serial_in(filled))
                self._note(index + 1, f"left out as a heading, since it has only {quoted(section.heading)}")
            else:
                self._blocks[-1].rows.append(index + 1)
                self._sections[index + 1] = section

    def _take_assembly(self, row: int, filled: list[Cell], figures: dict[str, Cell]) -> _Section:
        heading, totals = shown(filled[0]).rstrip(": "), {}
        with self._rows.reporting(row, ""):
            totals = {clock: self._figures.number(it, clock) for clock, it in figures.items()}
        self._note(row, f"taken as a heading, with the totals of {quoted(heading)}")
        return _Section(heading, serial_in(filled), totals)

    def _is_another_header(self, row: list[Cell]) -> bool:
        if self._has_figures(row) or any(shown(cell).endswith(":") for cell in row):
            return False
        headers = {at: read_header(shown(row[at]), self._layout.counted) for at in self._layout.meanings if row[at]}
        figured = [it for it in map(headers.get, self._figured) if it and (it.measure or group_of(it.group))]
        if Header("task") in headers.values():
            return bool(figured)
        return len(figured) > 1 and any(it.measure for it in figured)  # A task may say "Recurring" and "C/W".

    def _take_header(self, index: int, row: list[Cell]) -> str:
        """Returns the section's name, if it gives one. The rows below can be read only if their columns are alike."""
        layout = self._layout
        for at in self._figured:
            own = read_header(shown(row[at]), layout.counted)
            above = (layout.headers[at], *(texts[at] for texts in self._header))
            if shown(row[at]) and own not in (read_header(text, layout.counted) for text in above):
                cause = f"another table starts here, with {quoted(row[at])} in this column; give it a sheet of its own"
                self._sheet.problems.append(Problem(cause, layout.sheet.source, index + 1, layout.heading(at)))
                break
        name = shown(row[layout.positions("task")[0]])
        return "" if read_header(name, layout.counted) else name

    def _has_figures(self, row: list[Cell]) -> bool:
        return any(not is_blank(row[at]) and re.match(r"\d", shown(row[at])) for at in self._figured)

    def _is_a_bare_task(self, index: int) -> bool:
        """Whether a name with nothing beside it is one more task of the list above, rather than a heading."""
        names = self._layout.sheet.columns[self._layout.positions("task")[0]]
        rows, name = self._blocks[-1].rows, shown(names[index])
        return (
            bool(name)
            and rows[-1:] == [index]
            and not name.endswith(":")
            and name.isupper() <= shown(names[index - 1]).isupper()
        )

    def _is_title(self, row: list[Cell], filled: list[Cell], is_lone: bool) -> bool:
        """Where one sheet lists several aircraft, each has its title rows among the tasks."""
        first = shown(filled[0])
        if is_lone and registration_in(first):
            return True
        if not opens_with_a_label(first):
            return False
        if (
            may_be_a_name(first)
            and self._has_figures(row)
            and not any(opens_with_a_label(shown(it)) for it in filled[1:])
        ):
            return False
        return ":" in first or (len(filled) > 1 and bool(registration_in(shown(filled[1]))))

    def _review_widths(self, rows: list[int]) -> None:
        layout = self._layout
        for row, cause, stops in width_faults(layout, rows) if layout.sheet.delimiter else ():
            (self._sheet.problems if stops else self._sheet.notices).append(Problem(cause, layout.sheet.source, row))

    def _read_block(self, block: _Block) -> None:
        facts, rows = self._with_any_meter(block), block.rows
        named = [" ".join(shown(fact.cell).split()) for fact in facts if fact.column == "aircraft"]
        titled = next(filter(registration_in, named), "") or next(iter(named), "")
        registration, name, first_task = titled, "", len(self._sheet.tasks)
        self._compare_with_the_tab(titled)
        airframes: dict[Airframe, None] = {}
        if not rows and folded(titled) in self._airframes:  # Its totals stand beneath its tasks.
            airframes[self._airframes[folded(titled)]] = None
        elif not rows and titled:
            self._note(facts[0].row, f"left out, since no task of {titled} follows")
        for row in rows:
            if not row % _ROWS_A_REPORT:
                report(f"Checking {self._layout.sheet.source}", row, len(self._layout.sheet))
            own = self._rows.text(row, "aircraft")
            if own and own not in _DITTOS:
                registration = own
            elif registration not in ("", titled, self._unnamed):
                self._note_once(None, "a row with no aircraft was taken to be of the aircraft above it", "aircraft")
            if not registration:
                registration = self._unnamed = self._unnamed_aircraft()
            airframe = self._airframes.setdefault(folded(registration), Airframe(registration, row))
            airframes[airframe] = None
            name = self._read_row(row, airframe, name)
        for airframe in airframes:
            is_the_only_one = len(airframes) == 1 and not registration_in(titled)
            if is_the_only_one or squeezed(titled) in filter(None, _spellings(airframe.registration)):
                self._take_facts(facts, airframe)
            else:  # Totals in the title are not those of other aircraft, but their date may be.
                self._take_facts([fact for fact in facts if fact.column == "current_date"], airframe)
        others = self._figures_of(block.other_totals) if len(airframes) == 1 else {}
        offered = {}
        for task in self._sheet.tasks[first_task:]:
            self._review_own_total(task)
            beside = self._figures_of(other_totals_beside(self._layout, task.row - 1)) if self._layout.left_out else {}
            if not task.own_totals:
                offered[task] = others | beside
        offer_own_totals(offered)

    def _with_any_meter(self, block: _Block) -> list[Fact]:
        """The facts, with a tach's or a Hobbs meter's reading as the hours if the rows count in that."""
        headers = " ".join(self._layout.headers[at] for at in self._figured)
        has_hours = any(it.column == "current_hours" for it in block.facts) or "current_hours" in self._layout.present()
        if (meter := meter_counted_in(block.other_totals, headers, has_hours)) is None:
            return block.facts
        self._note(meter.row, f"the {meter.kind} reading, {quoted(meter.cell)}, is taken as the aircraft's hours")
        block.other_totals[:] = [it for it in block.other_totals if it.kind not in METERS]
        return [
            *(it for it in block.facts if it.column != "current_hours"),
            Fact("current_hours", meter.cell, meter.row),
        ]

    def _figures_of(self, others: Iterable[OtherTotal]) -> dict[tuple[str, str], dict[str, float]]:
        figures: dict[tuple[str, str], dict[str, float]] = {}
        for kind, side, clock, cell, row in others:
            with self._rows.reporting(row, ""):
                figures.setdefault((kind, side), {})[clock] = self._figures.number(cell, clock)
        return figures

    def _compare_with_the_tab(self, titled: str) -> None:
        """A sheet that was copied for another aircraft may still have the old one's title."""
        sheet = self._layout.sheet
        own = "" if sheet.delimiter or len(self._blocks) > 1 else self._aircraft_in(sheet.name)
        if own and registration_in(titled) and squeezed(own) != squeezed(titled):
            cause = f"the sheet is named for {own}, and its title says {titled}; correct one of them"
            self._sheet.problems.append(Problem(cause, sheet.source))

    def _review_own_total(self, task: Task) -> None:
        """Beside a life, a "Total hours" below the aircraft's may be the part's."""
        life, totals = task.limits.get("retire"), task.airframe.totals.totals
        for clock, total in task.totals_beside.items():
            if life and clock in life.clocks and total < totals[clock] and clock not in task.prior | task.age_now:
                column = f"current_{clock}"
                heading = self._layout.heading_of(column if column in self._layout.present() else "current")
                task.leave_unread(f"{heading}: {total:.10g}")
                cause = f"this is below the aircraft's total; if it is the part's, use --column HEADER=part_{clock}"
                self._note(task.row, cause, column)

    def _read_row(self, row: int, airframe: Airframe, name_above: str) -> str:
        """Returns the task's name."""
        name = " ".join((self._rows.text(row, "task") or self._rows.text(row, "task_number")).split())
        name = _spelt_out(name, name_above)
        is_ditto = not name or name in _DITTOS
        task = self._rows.task(row, name_above if is_ditto else name, airframe)
        section = self._sections[row]
        task.assembly = task.heading = _PARTICULARS.sub("", section.heading) or section.heading
        task.heading_in_full = section.heading
        if section.serial and is_the_assembly(task.name, task.heading):
            task.texts.setdefault("serial", section.serial)
        task.own_totals = dict(section.own_totals)
        task.add_remark(self._notes_beneath.get(row, ""))
        present = self._rows.moment(row, "current")
        task.totals_beside = present.totals
        self._take_totals(airframe, present, row)
        airframe.daily_use |= self._rows.daily_use(row)
        airframe.type = self._rows.text(row, "type") or airframe.type
        if is_ditto and not (task.limits or task.unread or task.is_once or task.next_due != UNSTATED):
            self._note(row, "left out, since it names no task and gives no limit")
            return name_above
        if not task.name:
            self._sheet.problems.append(task.note("task", "this is required"))
            return ""
        if is_ditto:
            self._note(row, f"it names no task, so it is taken as more of {quoted(task.name)}", "task")
        tasks = self._sheet.tasks
        if not (tasks and (is_ditto or task.text("task_number")) and take_in(tasks[-1], task)):
            tasks.append(task)
        return task.name

    def _unnamed_aircraft(self) -> str:
        """For rows that neither a column nor a title puts on an aircraft."""
        sheet, options = self._layout.sheet, self._options
        if answer := options.sheet_aircraft.get(sheet.source):
            return answer
        if not sheet.delimiter and (own := self._aircraft_in(sheet.name) or _bare_registration(sheet.name)):
            self._note_once(None, f"the aircraft is taken to be {own}, from the sheet's name", "")
            return own
        if options.aircraft:
            return options.aircraft
        if own := self._aircraft_in(sheet.name if sheet.delimiter else sheet.file_name):
            self._note_once(None, f"the aircraft is taken to be {own}, from the file's name", "")
        return own

    def _aircraft_in(self, name: str) -> str:
        whole = name.strip().upper()
        return self._known.get(squeezed(name)) or registration_in(name) or whole * (registration_in(whole) == whole)

    def _take_facts(self, facts: list[Fact], airframe: Airframe) -> None:
        day = None
        for column, cell, row in facts:
            with self._rows.reporting(row, ""):
                if column == "type":
                    airframe.type = airframe.type or read_text(cell)
                elif column == "current_date":
                    found = self._figures.date(cell)
                    day = min(day or found, found)  # Another may be the day of printing.
                elif column.endswith("per_day"):
                    airframe.daily_use.setdefault(column, self._figures.number(cell, column))
                elif column != "aircraft":
                    clock = measure_of(column)
                    self._take_totals(airframe, Moment.at(None, {clock: self._figures.number(cell, clock)}), row)
        airframe.totals = airframe.totals._replace(on=airframe.totals.on or day)

    def _take_totals(self, airframe: Airframe, given: Moment, row: int) -> None:
        """Where rows differ the highest total holds, with the earliest date at which the sheet gives it."""
        held = airframe.totals
        if given in (held, UNSTATED):
            return
        totals = {clock: max(total, held.totals.get(clock, 0)) for clock, total in given.totals.items()}
        if any(held.totals.get(clock, total) != total for clock, total in given.totals.items()):
            whose = airframe.registration or "the aircraft"
            self._note_once(None, f"the sheet gives {whose} more than one present total; the highest holds", "")
        has_risen = any(total > held.totals.get(clock, total) for clock, total in totals.items())
        airframe.totals = Moment.at(given.on or held.on if has_risen else held.on or given.on, held.totals | totals)


def _spelt_out(name: str, above: str) -> str:
    """A ditto mark and then RH, beneath "Prop overhaul LH", is "Prop overhaul RH"."""
    if not (above and (rest := _AFTER_A_DITTO.fullmatch(name))):
        return name
    return (
        _A_SIDE.sub(rest[1], above, 1) if _A_SIDE.fullmatch(rest[1]) and _A_SIDE.search(above) else f"{above} {rest[1]}"
    )


def _spellings(registration: str) -> tuple[str, str]:
    """Squeezed, with and without any words around it, as in "XX-AAA (C208)"."""
    return squeezed(registration), squeezed(registration_in(registration))


def _bare_registration(name: str) -> str:
    """A sheet's name such as ZK123 or 4X-12, which has capitals and digits and no word."""
    is_one = re.fullmatch(r"[A-Z\d]{1,3}-[A-Z\d]{1,5}|[A-Z]{2}\d{3,4}", name)
    return name if is_one and not re.match(r"ATA|MPD|AMP|LLP|ENG|APU|REV|AD-|SB-|[A-D]-CHECK|\d+-\d+$", name) else ""
