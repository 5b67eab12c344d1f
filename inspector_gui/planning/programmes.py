"""A programme as a whole: its rule in words, how its parts stand, and the plots of its evidence."""

from collections import Counter
from typing import NamedTuple

from inspector_gui.common import words
from inspector_gui.common.charts import Chart
from inspector_gui.common.sorting import naturally
from inspector_gui.fleet.records import Programme
from inspector_gui.fleet.settings import Settings
from inspector_gui.methods.seam.histories import History
from inspector_gui.methods.seam.method import method_of
from inspector_gui.methods.seam.models import NoModel
from inspector_gui.planning.schedule import DueRow, ProgrammePlan, Schedule
from inspector_gui.rules.sentence import rule_sentence


class ProgrammeLine(NamedTuple):
    programme: Programme
    counts: Counter[str]
    worst: DueRow | None


def has_a_fit(plan: ProgrammePlan) -> bool:
    return not isinstance(plan.model, NoModel)


def rows_under(plan: ProgrammePlan) -> list[DueRow]:
    """The most urgent first."""
    return sorted((row for group in plan.rows.values() for row in group), key=lambda row: row.urgency)


def programme_lines(schedule: Schedule) -> list[ProgrammeLine]:
    """By name."""
    lines = []
    for programme in sorted(schedule.fleet.programmes, key=lambda it: naturally(it.name)):
        rows = rows_under(schedule.programmes[programme.name])
        lines.append(ProgrammeLine(programme, Counter(row.status for row in rows), rows[0] if rows else None))
    return lines


def unapplied(schedule: Schedule) -> list[str]:
    """The programmes that no component is under, even on a retired aircraft."""
    if schedule.unplanned:
        return []
    idle = {name for name, plan in schedule.programmes.items() if not any(plan.subjects.values())}
    for name in (name for name, logbook in schedule.logbooks.items() if idle and logbook.is_retired):
        idle -= {row.programme for row in schedule.fleet.components.of(name)}
    return sorted(idle, key=naturally)


def read_back(settings: Settings) -> str:
    """All that can be checked against the paper."""
    mandatory = rule_sentence(settings) or "No mandatory limit is given."
    return f"{method_of(settings).measuring_rule} {mandatory}".strip()


def rule_in_words(plan: ProgrammePlan) -> list[str]:
    """The mandatory limits, and then what the model adds to them."""
    mandatory, settings = rule_sentence(plan.settings), plan.settings
    if not settings.has_model:
        return [mandatory or "No limit is set, so nothing falls due."]
    event = next((row.event for group in plan.rows.values() for row in group if row.event), "")
    risk = settings.values().get("risk")
    if isinstance(risk, float):
        aim = f"to keep the chance of {event or 'looking too late'} within {words.figure(100 * risk)}% in each interval"
    else:
        aim = settings.aim
    modelled = f"Inspect {'sooner where' if mandatory else 'as'} needed {aim}."
    return list(filter(None, (mandatory, modelled, settings.measuring_rule)))


def evidence_charts(plan: ProgrammePlan) -> list[Chart]:
    """The model's plots for a new part, beside the evidence."""
    charts = (_of_no_one_part(chart) for chart in plan.model.charts(History("a new part"), None, None))
    return [chart for chart in charts if chart.series]


def _of_no_one_part(chart: Chart) -> Chart:
    series = (it._replace(label=it.label.replace("Other parts", "Parts")) for it in chart.series if it.role != "part")
    return chart._replace(series=tuple(series))
