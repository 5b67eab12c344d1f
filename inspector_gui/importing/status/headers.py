"""What one header of a status sheet means. Every word of it must be known, so "Engine hours" is not the hours."""

import re
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from inspector_gui.fleet.limits import CALENDAR
from inspector_gui.importing.status.columns import AGES, LIMITS, column_name
from inspector_gui.importing.status.words import MEASURES, Counted, simplified
from inspector_gui.importing.vocabulary import squeezed

OURS = "ours"  # Remaining, status and the like, which are worked out afresh.
SOME_LIMIT = "limit"  # An interval or a life: the header does not say which.
DATE_PATTERN = re.compile(r"\b(d+|m+|y+)[-/.](d+|m+|y+)[-/.](d+|m+|y+)\b", re.I)

_LONGEST = 100
_MISSPELT = 0.8
# Headers that may name the task, the likeliest first.
_TASK_NAMES = (
    "task description, task title, task name, description, desc, descr, title, item description, task desc,"
    "description of task, description of work, work description, inspection description, maintenance task,"
    "maintenance item, maintenance requirement, task / description, item / description, description / task,"
    "task, tasks, inspection, inspection item, inspection name, requirement, subject, check, item name, name,"
    "nomenclature, item, items, task / item, item / task, component description, part description,"
    "task / component, component / task, component, component name, part name, part, programme, program"
)
TASK_NAMES = tuple(map(squeezed, _TASK_NAMES.split(",")))
_PLAIN = {
    "aircraft": "registration, reg, regn, rego, reg no, registration no, registration number, tail, tail no, tail id,"
    "tail number, A/C, acft, A/C reg, A/C registration, aircraft reg, aircraft registration, aircraft id, A/C tail",
    "task_number": "task no, task nr, task num, task id, task code, task ref, task card, task card no, card, card no,"
    "item no, item nr, item number, item id, item code, no, nr, number, id, code, MPD, MPD no, MPD task, MPD item,"
    "MPD task no, MPD task number, AMP task, AMP no",
    "unit": "units, UOM, unit of measure, interval unit, interval units, interval UOM, limit unit, life limit unit",
    "made_on": "made, manufactured, manufactured on, date of manufacture, manufacture date, mfg date, DOM,"
    "manufacturing date, date manufactured, manufactured date, date made, date of mfg, mfr date, mfd, mfd date,"
    "production date, build date, cure date, date of cure",
    "hours_per_day": "hours a day, hours/day, hrs/day, hrs per day, FH/day, FH per day, daily hours, daily FH",
    "cycles_per_day": "cycles a day, cycles/day, FC/day, FC per day, landings/day, landings per day, daily cycles,"
    "daily FC",
    "current_date": "as of, as at, as of date, as at date, totals date, totals as of, status date",
    "reference": "ref, refs, references, ref no, reference no, source, document, doc ref, AMM ref, MPD ref, AD/SB,"
    "AD, SB, AD no, AD number, AD/SB no, manual ref, source document",
    "ata": "ATA chapter, ATA code, ATA no, ATA ch, chapter",
    "part_number": "P/N, part no, part nr, part num",
    "serial": "S/N, serial no, serial nr, serial number, ser no",
    "part_and_serial": "P/N S/N, part no serial no, part serial, part serial no, part number serial number",
    "position": "pos, posn, location",
    "finding": "findings, result, last result, last finding, inspection result, defects, defects found",
    "inspector": "by, done by, last done by, complied by, C/W by, performed by, signed by, engineer, mechanic",
    "work_order": "W/O, W/O no, work order no, work order number, last W/O, last done W/O, job no",
    "not_applicable": "",
    "parent": "part of, NHA, next higher assembly, next higher assy, parent assembly, parent component, parent S/N",
    "remarks": "remark, notes, note, comments, comment, discrepancy, discrepancies, squawk, squawks, observations",
}
_PLAIN_HEADERS = {
    squeezed(word): name for name, words in _PLAIN.items() for word in (name, *words.split(",")) if word
} | dict.fromkeys(TASK_NAMES, "task")
_PLAIN_HEADERS |= dict.fromkeys(("aircrafttype", "actype", "aircraftmodel"), "type")
_PLAIN_HEADERS |= {"underprogramme": "programme", "otherlimit": "other_limit"}

_ROLES = {
    OURS: "remaining remain remains rem rmng left togo status state balance overdue used elapsed forecast"
    " projected estimated est margin",
    "interval": "interval intervals int intv intvl frequency freq every repeat repetitive recurring recurrence"
    " periodicity period tbo",
    "threshold": "threshold thresh thres thr first initial",
    "life_limit": "life lifelimit retire retirement discard scrap sll llp",
    SOME_LIMIT: "limit limits limitation",
    "last_done": "last done complied compliance cw performed accomplished accomplishment completed previous prev"
    " carried co inspected",
    "next_due": "next due nextdue expiry expires expiration",
    "installed": "installed install installation inst instl fitted fitting fit",
    "prior": "prior",
    "part": "part component comp",
    "current": "current present curr total totals today now actual",
    "aircraft": "aircraft ac acft airframe af",
    "": "at on in of with out the when or and per inspection insp check task maintenance service overhaul oh"
    " replacement time value hmm hhmm mm hh",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}
_AIRCRAFT_TOTALS = dict.fromkeys(("tt", "ttaf", "aftt", "tat", "tah", "actt", "taft", "ttis"), "hours")
_AIRCRAFT_TOTALS |= dict.fromkeys(("tac", "tc", "tcaf", "tcis"), "cycles")
_SINCE_NEW = {"tsn": "hours", "ttsn": "hours", "csn": "cycles", "tcsn": "cycles"}
_SINCE_WORK = re.compile(r"(?:[tc]sl?|s(?=moh))(o|oh|moh|i|hsi)")
_WORK_DONE = ("oh", "overhaul", "insp", "inspection", "check", "hsi", "done", "cw")
_MEASURE_OF = MEASURES | _AIRCRAFT_TOTALS | _SINCE_NEW | {"date": "date", "dt": "date", "tach": "hours"}
_MEASURE_OF |= {"cal": "calendar", "calendar": "calendar"}
_WORDS = sorted((word for word in (*_ROLE_OF, *_MEASURE_OF) if len(word) > 1), key=len, reverse=True)
_RUN_TOGETHER = re.compile(f"({'|'.join(_WORDS)})" * 2 + f"({'|'.join(_WORDS)})?" * 2)
_LIMIT_WORDS = [word for word, role in _ROLE_OF.items() if role in (*LIMITS, SOME_LIMIT)]


class Header(NamedTuple):
    """A header with a measure and no group, such as "FH", takes its group from where it stands."""

    group: str  # Or the name of a column that has no group; or `OURS`.
    measure: str = ""

    @property
    def column(self) -> str:
        """Blank unless the header says enough by itself."""
        measure = self.measure
        if self.group in ("", OURS, SOME_LIMIT):
            return ""
        if measure == "calendar":
            measure = "" if self.group in LIMITS else "date"
        return column_name(self.group, measure)


@lru_cache(maxsize=20_000)
def read_header(text: str, counted: Counted = ()) -> Header | None:
    if len(text) > _LONGEST:
        return None
    text = DATE_PATTERN.sub("", text)
    if name := _PLAIN_HEADERS.get(squeezed(text)):
        return Header(name)
    words = _words_of(text, counted)
    roles = {_ROLE_OF[word] for word in words if word in _ROLE_OF} - {""}
    if OURS in roles or re.search(r"\b(?:due in|to go|to run)\b", " ".join(words)):
        return Header(OURS)
    if roles & {*LIMITS, SOME_LIMIT} and words[-1] in ("1", "2", "3", "4"):  # "Interval 2".
        words.pop()
    if not all(word in _ROLE_OF or word in _MEASURE_OF or word in counted for word in words):
        return None
    measures = {word if word in counted else _MEASURE_OF.get(word) for word in words} - {None}
    if not measures and "time" in words and roles <= {"current", "aircraft"}:
        measures = {"hours"}
    measure = str(next(iter(measures))) if len(measures) == 1 else ""
    group = _group(roles, set(words), measure)
    return None if group is None else _fitting(Header(group, measure), has_measures=bool(measures))


def _words_of(text: str, counted: Counted) -> list[str]:
    text = simplified(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|_", " ", text))
    for name in counted:
        text = re.sub(rf"\b{name.replace('_', ' ?')}\b", name, text)
    words: list[str] = []
    for word in re.findall(r"\w+", text):
        is_known = word in _ROLE_OF or word in _MEASURE_OF or word in counted
        parts = None if is_known else _RUN_TOGETHER.fullmatch(word)
        words += filter(None, parts.groups()) if parts else [word]
    return words


def _group(roles: set[str], words: set[str], measure: str) -> str | None:
    """Blank for a bare measure, and None where the words contradict each other."""
    is_own = "part" in roles or ("aircraft" not in roles and not words.isdisjoint(_SINCE_NEW))
    stated = roles - {"aircraft", "part", "current"}
    if stated == {"life_limit", "next_due"} or stated == {"life_limit", SOME_LIMIT, "next_due"}:
        return "next_due"
    if stated & LIMITS.keys():
        if stated - {*LIMITS, SOME_LIMIT} and "every" not in words:
            return None
        return next(group for group in ("life_limit", "interval", "threshold") if group in stated)
    if "prior" in stated:
        return "prior" if stated <= {"prior", "installed"} else None
    if stated == {"last_done", "next_due"} and words.isdisjoint(("last", "done", "previous", "prev")):
        return "next_due"  # "Next compliance".
    if stated == {"last_done", "installed"} and not is_own:
        return "last_done"  # "Last done / installed". For a life, that then stands for the fitting.
    if len(stated) > 1:
        return None
    if stated == {"installed"}:
        is_an_age = measure not in ("", "date") or len(words & _SINCE_NEW.keys()) > 1  # "TSN/CSN at fit".
        return "prior" if is_own and is_an_age else "installed"
    if stated:
        return None if "part" in roles and stated != {SOME_LIMIT} else next(iter(stated))
    if is_own:  # A bare TSN may be the part's or the aircraft's.
        return "part" if "part" in roles else None
    return "current" if roles or not words.isdisjoint(_AIRCRAFT_TOTALS) else ""


def _fitting(header: Header, has_measures: bool) -> Header | None:
    """The header, if its group can have its measure."""
    group, measure = header
    if group in (*LIMITS, SOME_LIMIT):
        return None if measure == "date" else header
    if not group:
        return header if measure else Header("interval") if has_measures else None
    if measure in CALENDAR:
        return Header(OURS) if group == "next_due" else None
    if group in AGES:
        is_told = measure or (has_measures and group == "prior")  # By the header, or else by each cell.
        return header if is_told and measure not in ("date", "calendar") else None
    return header if measure or group != "current" else None


def may_be_a_limit(text: str) -> bool:
    """Whether a header that is not understood has a word of a limit's, perhaps misspelt."""
    words = _words_of(text[:_LONGEST], ())
    if any(word.startswith("tol") or word in ("ref", "reference", "source", "note", "notes") for word in words):
        return False
    return any(
        word in _LIMIT_WORDS or (len(word) > 5 and get_close_matches(word, _LIMIT_WORDS, 1, _MISSPELT))
        for word in words
    )


def may_be_a_parts_age(text: str) -> bool:
    words = set(_words_of(text[:_LONGEST], ()))
    if "used" in words and "%" not in text:
        return True
    return not words.isdisjoint((*_SINCE_NEW, "tso", "cso", "prior", "age")) or {"since", "new"} <= words


def use_since_in(text: str) -> tuple[str, bool, bool] | None:
    """Of a header such as "TSO at fit": its clock, whether it is at fitting, and whether it is since overhaul."""
    words = _words_of(text[:_LONGEST], ())
    short = next(filter(None, map(_SINCE_WORK.fullmatch, words)), None)
    is_spelt_out = "since" in words and not set(words).isdisjoint(_WORK_DONE) and "new" not in words
    clocks = {it for word in words if (it := MEASURES.get(word))}
    is_at_fitting = any(_ROLE_OF.get(word) == "installed" for word in words)
    is_some_age = is_at_fitting and read_header(text) is None and may_be_a_parts_age(text)  # Such as "Age at fit".
    if not (short or is_spelt_out or is_some_age) or not clocks <= {"hours", "cycles"}:
        return None
    clock = next(iter(clocks), "cycles" if short and short[0].startswith("c") else "hours")
    is_overhaul = short[1] in ("o", "oh", "moh") if short else is_some_age or not {"oh", "overhaul"}.isdisjoint(words)
    return clock, is_at_fitting, is_overhaul


def may_be_a_due_point(text: str) -> bool:
    return not {"due", "deadline", "expiry", "expires", "expiration", "until"}.isdisjoint(
        _words_of(text[:_LONGEST], ())
    )


def is_previous_use(text: str) -> bool:
    """Such as "Previous hours", which is a last done only where there is an interval."""
    words = _words_of(text[:_LONGEST], ())
    return {word for word in words if _ROLE_OF.get(word)} in ({"previous"}, {"prev"})
