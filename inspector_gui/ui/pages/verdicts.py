"""A due row's answer in a banner, with the way to put right what it lacks."""

import re

from inspector_gui.common import words
from inspector_gui.fleet.records import Place, figure_of
from inspector_gui.planning import entries, headlines
from inspector_gui.planning.programmes import has_a_fit
from inspector_gui.planning.schedule import DueRow, ProgrammePlan, Schedule, Subject
from inspector_gui.ui.colours import STATUS_TONES
from inspector_gui.ui.controls.tiles import Verdict
from inspector_gui.ui.pages.page import Page
from inspector_gui.ui.widgets import Remedy

_NOT_APPLICABLE = re.compile(r"\bn/?a (?:by|to|per|due|as|for)\b|\bnot (?:applicable|affected)\b", re.I)


def show_verdict(
    verdict: Verdict, page: Page, schedule: Schedule, subject: Subject, row: DueRow, lead: str = ""
) -> None:
    grounds, tone = lead + headlines.grounds(row), STATUS_TONES[row.status]
    if subject.find and row.status != "action":  # A part that flies on with a crack must not look like a sound one.
        grounds += f" The find of {words.day(subject.find.date)} is still open."
        tone = "warning" if tone == "good" else tone
    headline = headlines.headline(row, schedule.programmes[row.programme].settings)
    remedy = _remedy(page, schedule, subject, row)
    if (
        (row.status != "action" or not subject.find)
        and (point := row.governing)
        and (high := entries.record_above_totals(schedule, row.aircraft, point.clock))
    ):
        total = words.usage(figure_of(high, point.clock), point.clock)
        grounds = f"This counts to {total}, from a record of {high.component} that is above the aircraft's later total."
        tone = "warning" if tone == "good" else tone
        if Place.of(high) != row.place:
            remedy = Remedy("Check that record", lambda: page.place_picked.emit(Place.of(high)))
    verdict.say(headline, grounds, tone, remedy)


def lacks_papers(subject: Subject) -> bool:
    return bool(subject.row.not_known and subject.stay.number == 0) or entries.is_awaited(subject.stay)


def _what_would_give_data(plan: ProgrammePlan, subject: Subject, row: DueRow) -> tuple[str, str] | None:
    """A remedy's words, and its task."""
    if _NOT_APPLICABLE.search(f"{subject.row.unread_limit}; {subject.row.remarks}"):
        return "If it does not apply, mark it so…", "mark_not_applicable"
    if plan.settings.may_lack_a_repeat and not row.points:
        return "Give the programme its limit…", "give_limit"
    if subject.row.unread_limit:
        return "Check the words against the rule…", "settle_unread_limit"
    is_unmeasured = plan.settings.measures == "wear" and subject.standing.last_record is None
    if is_unmeasured and not entries.is_awaited(subject.stay) and not plan.settings.demands_replacement:
        return "Record a reading…", "record"
    if lacks_papers(subject) and subject.standing.is_incomplete:
        return "Enter what was not known…", "enter_papers"
    if plan.model.lacks_a_first_interval and row.interval is None:
        return "Give the programme a first interval…", "give_first_interval"
    if lacks_papers(subject) and has_a_fit(plan):
        return "Enter what was not known…", "enter_papers"
    return None if has_a_fit(plan) else ("Change the programme…", "change_programme")


def _remedy(page: Page, schedule: Schedule, subject: Subject, row: DueRow) -> Remedy | None:
    if row.place != page.selected_place:  # A task acts on that one.
        return None
    if subject.stay.removed:
        return page.remedy("Fit a part…", "fit_part")
    if subject.find and subject.find.programme == row.programme and row.demand_text.startswith("Repair"):
        return page.remedy("Record its repair…", "record_repair")
    if row.place in entries.tasks_without_papers(schedule, subject.stay):
        return page.remedy("Enter when it was last done…", "enter_papers")
    if (day := subject.standing.wants_totals_on) and row.status != "action" and day <= schedule.options.as_of:
        return page.remedy(f"Enter the totals of {words.day(day)}, for its grace…", "add_effective_totals")
    if row.status == "no-data" and (wanted := _what_would_give_data(schedule.programmes[row.programme], subject, row)):
        return page.remedy(*wanted)
    logbook = subject.stay.logbook
    has_old_totals = any(logbook.could_have_used(point.clock, schedule.options.as_of) for point in row.points)
    if headlines.is_overdue_by_forecast(row) or (row.status == "no-data" and has_old_totals):
        return page.remedy("Update hours…", "update_hours")
    return None
