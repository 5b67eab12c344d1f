"""What a row shows beside its figures: comments, cells that are struck out, and the sheet's own verdict."""

import re
from functools import lru_cache

from inspector_gui.importing.files.sheets import is_blank, quoted, shown
from inspector_gui.importing.status.columns import group_of
from inspector_gui.importing.status.tasks import Task
from inspector_gui.importing.status.trouble import says_late, tells_of_trouble
from inspector_gui.importing.status.words import measure_named, simplified

_LEFT = re.compile(r"\b(?:rem\w*|left|to ?(?:go|run)|balance)\b", re.I)
_PLAIN = re.compile(r"-?\d+(?:\.\d\d?)?")


@lru_cache(maxsize=256)
def _clocks_in(header: str) -> frozenset[str]:
    return frozenset(filter(None, map(measure_named, re.findall(r"[^\W\d]+|%", simplified(header)))))


def read_margins(task: Task) -> None:
    layout, index = task.layout, task.row - 1
    sheet = layout.sheet
    for comment in sheet.comments.get(index, ()):
        task.add_remark(comment)
    for position in sheet.struck.get(index, ()):
        meaning = layout.meanings.get(position)
        is_counted = meaning is not None and (meaning.column == "task" or group_of(meaning.column))
        if is_counted and not is_blank(sheet.columns[position][index]):
            task.doubt(f"{quoted(sheet.columns[position][index])} is struck out")
            break
    for position in layout.verdicts:
        cell, clocks = sheet.columns[position][index], _clocks_in(layout.headers[position]) or set(task.next_due.totals)
        if isinstance(cell, str) and _PLAIN.fullmatch(cell):
            cell = float(cell)
        if isinstance(cell, float) and len(clocks) == 1 and _LEFT.search(layout.headers[position]):
            task.remaining[min(clocks)] = cell
    for position in (*layout.verdicts, *layout.positions("inspector")):
        text = shown(sheet.columns[position][index])
        if says_late(text):  # That is ours to work out, and may be a stale formula's. It is compared with ours.
            task.verdict = f"{layout.heading(position)}: {text}"
        elif text[:1].isalpha() and "estimated" not in text.lower() and tells_of_trouble(text):
            task.doubt(f"{layout.heading(position)}: {text}")
