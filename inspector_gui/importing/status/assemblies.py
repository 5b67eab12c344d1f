"""A heading that gives an engine's or another assembly's own totals, such as "LH ENGINE S/N 41 TSN: 12420"."""

import re
from collections.abc import Sequence

from inspector_gui.importing.files.sheets import Cell, shown
from inspector_gui.importing.status.limit_cells import NUMBER

_AN_ASSEMBLY = re.compile(r"\b(?:eng(?:ine)?|powerplant|prop(?:eller)?|apu|gearbox|mgb|tgb)\b", re.I)
_ITS_OVERHAUL = re.compile(rf"{_AN_ASSEMBLY.pattern}\W+(?:overhaul|o/?h|tbo)\W*$", re.I)
_SERIAL = re.compile(r"\bs/?n\b[\s:=|]*([\w-]*\d[\w-]*)", re.I)
_PARTICULARS = re.compile(r"(?:(?:[sp]/?n|[tc]s[no]|model|type)\b[\s:=|]*[^|]+\|?)*", re.I)
_TOTALS = {clock: re.compile(rf"\b{it}[\s:=|]*({NUMBER})", re.I) for clock, it in (("hours", "tsn"), ("cycles", "csn"))}


def own_totals_in(filled: Sequence[Cell]) -> dict[str, Cell]:
    """By clock, as yet unread. Nothing unless the row is such a heading."""
    first, *rest = map(shown, dict.fromkeys(filled) if len(set(filled)) == 1 else filled)
    if not _AN_ASSEMBLY.search(first) or len(rest) > 12 or len(text := "|".join((first, *rest))) > 200:
        return {}
    after_a_model = rest[1:] if any(it.endswith(":") for it in (first, *rest)) else rest  # Such as PT6A, then S/N:
    if not any(_PARTICULARS.fullmatch("|".join(it)) for it in (rest, after_a_model)):
        return {}
    cells = {shown(cell): cell for cell in filled}
    return {clock: cells.get(it[1], it[1]) for clock, pattern in _TOTALS.items() if (it := pattern.search(text))}


def serial_in(filled: Sequence[Cell]) -> str:
    match = _SERIAL.search("|".join(map(shown, filled)))
    return match[1] if match else ""


def is_the_assembly(task_name: str, heading: str) -> bool:
    """Whether it is the overhaul of what its heading names, and not of a propeller that is listed beneath an engine."""
    named, own = (_AN_ASSEMBLY.search(text) for text in (heading, task_name))
    if own is None:
        return bool(_ITS_OVERHAUL.search(f"{heading} {task_name}"))
    return bool(_ITS_OVERHAUL.search(task_name)) and (named is None or named[0][:3].lower() == own[0][:3].lower())
