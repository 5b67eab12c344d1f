"""What a row shows beside its figures: comments, cells that are struck out, and the sheet's own verdict."""

from inspector_gui.importing.files.sheets import is_blank, quoted, shown
from inspector_gui.importing.status.columns import group_of
from inspector_gui.importing.status.tasks import Task
from inspector_gui.importing.status.trouble import says_late, tells_of_trouble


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
    for position in (*layout.verdicts, *layout.positions("inspector")):
        text = shown(sheet.columns[position][index])
        if says_late(text):  # That is ours to work out, and may be a stale formula's. It is compared with ours.
            task.verdict = f"{layout.heading(position)}: {text}"
        elif text[:1].isalpha() and "estimated" not in text.lower() and tells_of_trouble(text):
            task.doubt(f"{layout.heading(position)}: {text}")
