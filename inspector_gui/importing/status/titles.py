"""What the rows around a status sheet's table say: the aircraft, its totals and their date."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from inspector_gui.importing.files.sheets import Cell, Sheet, is_blank, shown
from inspector_gui.importing.status.figures import is_a_date
from inspector_gui.importing.status.limit_cells import NUMBER
from inspector_gui.importing.status.words import Counted

_WHOSE = r"(?:(?:total|current|present|aircraft|airframe|a/?c|a/?f|flight|flying)[ _]+)"
_LABELS = {  # By column, tried in this order.
    "hours_per_day": r"(?:hours|hrs|fh) ?(?:/|per|a) ?day|daily (?:hours|hrs|fh)",
    "cycles_per_day": r"(?:cycles|fc|landings) ?(?:/|per|a) ?day|daily (?:cycles|fc|landings)",
    "current_hours": rf"{_WHOSE}*(?:hours|hrs|fh|tsn|ttsn|ttaf|ttis|aftt|actt|tat|tah|tt|afh)|{_WHOSE}+time",
    "current_cycles": rf"{_WHOSE}*(?:cycles|cyc|fc|csn|tcsn|tcis|landings|ldgs?|tac|tc|afc)",
    "current_date": r"as (?:of|at|on)(?: date)?|(?:(?:status|totals|current|report) )?date|(?:last )?updated",
    "type": r"(?:(?:aircraft|a/c) )?(?:type|model)",
    "aircraft": r"(?:(?:aircraft|a/?c) )?(?:registration|reg[no]?|tail)(?:\.? ?(?:no|number|#))?|aircraft|a/c",
}
_LABEL = re.compile(
    rf"(?<![\w/-])(?:{'|'.join(f'(?P<{name}>{words})' for name, words in _LABELS.items())})(?![\w/-])\.?"
    r"(?: ?\((?:hours|hrs|h|fh|fc|ttaf)\))?(?P<colon> ?[:=])? *",
    re.I,
)
_FIGURE = re.compile(rf"{NUMBER}(?![\d/-])")
_FIGURE_AND_UNIT = re.compile(rf"(?<![\w.,/-])({NUMBER}) ?(?:(fh|hours|hrs|h|ttaf|tt)|fc|cycles|cyc|landings)\b", re.I)
# After one of these, a row's totals are not the aircraft's present ones.
_OF_SOMETHING_ELSE = re.compile(
    r"\b(?:eng(?:ine)?s?|prop(?:eller)?s?|apu|rotor|gearbox|hobbs|next|since|every|remaining|last(?! updated)"
    r"|install\w*|average|avg"
    r"|(?:due|inspection|check)(?! +(?:list|status|report|sheet|schedule|record|items)))(?![a-z])",
    re.I,
)
# Even the aircraft's own total is not its present one after these: "Last annual TTAF".
_OF_ANOTHER_TIME = re.compile(
    r"\b(?:next|last(?! updated)|previous|install\w*|due(?! +(?:list|status|report)))\b", re.I
)
_END_OF_A_FACT = re.compile(r"[:,;|]")
_OF_ANOTHER_DAY = re.compile(r"\b(?:issue|revision|rev|manufacture|delivery|print)\w*\W*$", re.I)
_OF_A_PART = re.compile(r"\b(?:eng(?:ine)?s?|prop(?:eller)?s?|apu|rotor|gearbox|p/n|s/n)(?![a-z])", re.I)
_REGISTRATION = re.compile(
    r"(?<![\w-])(?:(?:[A-Z]{1,2}|[A-Z]\d|\d[A-Z])-(?:[A-Z]{3,5}|[A-Z]{1,2}\d{2,4}|\d{4,5}[A-Z]?)"
    r"|N[1-9]\d{0,4}[A-Z]{0,2}|(?:JA|HL)\d{3}[\dA-Z])(?![\w-])"
)
_NO_REGISTRATIONS = re.compile(r"(?:AD|SB|EO|WO|AC|MX|TO|[A-D])-(?:\d+|LIST|CHECK|ITEMS?|LOG|TASKS?)|N[12]|.*-LIST")
_MOST_WORDS_IN_A_DATE = 5
_LONGEST = 300


class Fact(NamedTuple):
    column: str  # As if it stood in a column of the table.
    cell: Cell
    row: int  # As the spreadsheet numbers it.


def registration_in(text: str) -> str:
    """The one word of `text` that has the form of a registration, or nothing."""
    found = {word for word in _REGISTRATION.findall(text.replace("_", " ")) if not _NO_REGISTRATIONS.fullmatch(word)}
    return found.pop() if len(found) == 1 else ""


def opens_with_a_label(text: str) -> bool:
    label = _LABEL.match(text)
    return bool(label and (label["colon"] or label.end() == len(text)))


def may_be_a_name(text: str) -> bool:
    """Whether mere words follow an opening label, as in "Tail: rotor check"."""
    label = _LABEL.match(text)
    rest = text[label.end() :] if label else text
    return bool(rest) and not (rest[0].isdigit() or registration_in(rest.upper()) or is_a_date(rest))


def facts_in(sheet: Sheet, index: int, counted: Counted, has_row_below: bool = False) -> list[Fact]:
    """Of one row. A label's value follows it in its cell or in the next, or with `has_row_below` stands beneath it."""
    filled = [(at, cell) for at, cell in enumerate(sheet.row(index)) if not is_blank(cell)]
    facts: list[Fact] = []
    is_of_something_else = False
    if has_row_below:  # Beneath "Hours" there may be an engine's.
        has_row_below = not _OF_A_PART.match(next(filter(None, map(shown, sheet.row(index + 1))), ""))
    for order, (position, cell) in enumerate(filled):
        if not isinstance(cell, str) or len(text := " ".join(shown(cell).split())) > _LONGEST:
            continue
        beside = [other for _, other in filled[order + 1 : order + 2] if not opens_with_a_label(shown(other))]
        beneath = [sheet.columns[position][index + 1]] if has_row_below else []
        for column, value in _labelled(text, beside or beneath, is_of_something_else):
            facts.append(Fact(column, value, index + 1))
        if (name := text.casefold().rstrip(": ").replace(" ", "_")) in counted and beside:
            facts.append(Fact(f"current_{name}", beside[0], index + 1))
        is_of_something_else = is_of_something_else or bool(_OF_SOMETHING_ELSE.search(text))
    named = [fact for fact in facts if fact.column == "aircraft"]
    if not any(registration_in(shown(fact.cell).upper()) for fact in named):
        taken = {shown(fact.cell) for fact in facts}
        texts = (text for _, cell in filled if (text := shown(cell)[:_LONGEST]) not in taken)
        if registration := registration_in(_OF_A_PART.split(" ".join(texts))[0]):
            facts.insert(0, Fact("aircraft", registration, index + 1))
    return facts


def _labelled(text: str, neighbours: Sequence[Cell], is_of_something_else: bool) -> Iterator[tuple[str, Cell]]:
    labels = list(_LABEL.finditer(text))
    used = 0  # Where the last figure ended: in "5430 FH 4180 FC", FH is no label.
    for label, following in zip(labels, [*labels[1:], None], strict=False):
        column = next(name for name in _LABELS if label[name])
        is_total = column in ("current_hours", "current_cycles")
        names_the_aircraft = re.search(r"air|a/?[cf]\b|ttaf|aftt", label[column], re.I)
        before = text[: label.start()]
        is_doubtful = (
            (is_total and is_of_something_else) or _OF_SOMETHING_ELSE.search(before) or _OF_ANOTHER_DAY.search(before)
        )
        if is_total and _OF_ANOTHER_TIME.search(_END_OF_A_FACT.split(before)[-1]):
            continue
        if column != "aircraft" and is_doubtful and not names_the_aircraft and not label[0].lower().startswith("as "):
            continue
        figures = (it for it in _FIGURE_AND_UNIT.finditer(text, used) if it.start() < label.start() < it.end())
        if is_total and not label["colon"] and (figure := next(figures, None)):
            yield column, figure[1]
            continue
        rest = text[label.end() : following.start() if following else None].strip(" ,;|()")
        if not rest and not following and (label["colon"] or not label.start() or column == "current_date"):
            cell = neighbours[0] if neighbours else ""
            value = _value(column, shown(cell), is_sure=True) if isinstance(cell, str) or column == "aircraft" else cell
        else:
            value = _value(column, rest, is_sure=bool(label["colon"]))
        if value != "":
            used = label.end() + len(shown(value))
            yield column, value


def _value(column: str, text: str, is_sure: bool) -> str:
    """The value at the start of `text`. Without `is_sure` the label may be just a word of a title."""
    if column == "aircraft":
        is_a_name = is_sure and not text.endswith(":") and text.casefold() not in ("all", "fleet", "various")
        return registration_in(text) or (re.split(r" [-–(/]|[,;|]", text)[0].strip() if is_a_name else "")
    if column == "type":
        return text if is_sure and not text.endswith(":") else ""
    if column == "current_date":
        words = text.split()[:_MOST_WORDS_IN_A_DATE]
        starts = (" ".join(words[:count]).rstrip(",;)") for count in range(len(words), 0, -1))
        return next(filter(is_a_date, starts), text if is_sure and text[:1].isdigit() else "")
    figure = _FIGURE.match(text)
    return figure[0] if figure else text if is_sure and text[:1].isdigit() else ""
