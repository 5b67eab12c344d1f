"""A task that goes on in the next row, as where its hours are on one line and its months on another."""

from collections.abc import Mapping

from inspector_gui.fleet.limits import Limit
from inspector_gui.fleet.records import Moment
from inspector_gui.importing.status.tasks import Task


def take_in(task: Task, more: Task) -> bool:
    """Adds `more` to the task and returns True, unless any of it would contradict what the task says."""
    moments = [(task.last_done, more.last_done), (task.next_due, more.next_due), (task.fitted, more.fitted)]
    pairs: list[tuple[Mapping[str, object], Mapping[str, object]]] = [
        *((_figures(one), _figures(other)) for one, other in moments),
        *((task.limits[key].sizes, more.limits[key].sizes) for key in task.limits.keys() & more.limits.keys()),
        (task.texts | {"remarks": ""}, more.texts | {"remarks": ""}),
        (task.prior, more.prior),
        (task.age_now, more.age_now),
    ]
    is_another = (task.airframe, task.name) != (more.airframe, more.name) or more.text("task_number") not in (
        "",
        task.text("task_number"),
    )
    if is_another or task.is_once != more.is_once:
        return False
    if any(one[key] != other[key] for one, other in pairs for key in one.keys() & other.keys()):
        return False
    remarks = "; ".join(dict.fromkeys(filter(None, (task.text("remarks"), more.text("remarks")))))
    task.texts |= more.texts | ({"remarks": remarks} if remarks else {})
    for key, limit in more.limits.items():
        held = task.limits.get(key, limit)
        task.limits[key] = Limit.model_validate(held.sizes | limit.sizes | {"whichever": held.whichever})
    task.last_done, task.next_due, task.fitted = (
        Moment.at(one.on or other.on, one.totals | other.totals) for one, other in moments
    )
    task.unread = "; ".join(dict.fromkeys(filter(None, (task.unread, more.unread))))
    task.doubts += more.doubts
    task.remaining |= more.remaining
    task.use_since += more.use_since
    task.verdict = task.verdict or more.verdict
    task.prior |= more.prior
    task.age_now |= more.age_now
    task.made_on = min(filter(None, (task.made_on, more.made_on)), default=None)
    return True


def _figures(moment: Moment) -> dict[str, object]:
    return {**moment.totals, **({"date": moment.on} if moment.on else {})}
