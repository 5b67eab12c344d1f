"""Each report is written as a PDF, and read back."""

import csv
import io
import re
from datetime import date, timedelta

import pytest

from inspector_gui import __version__
from inspector_gui.common import words
from inspector_gui.common.errors import Refused
from inspector_gui.common.progress import Cancelled, Monitor, watched_by
from inspector_gui.exporting.spreadsheets import schedule_bytes
from inspector_gui.fleet.records import Operator, Place, new_id
from inspector_gui.outlook.forecast import outlook
from inspector_gui.planning import explain
from inspector_gui.planning.work_pack import work_pack
from inspector_gui.report import dossier
from inspector_gui.report.reports import KINDS, ReportOptions, report_pdf
from tests.fleet.building import TODAY, aircraft, component, days_ago, inspection, programme, schedule_of, specimen
from tests.report import paper
from tests.report.paper import demo, lines_of, pages_of, text_of

pytestmark = pytest.mark.usefixtures("qapp")
ROW_START = re.compile(r"(Replace|Repair|Overdue|Due soon|No data|OK|Not applicable) ")


def printed(schedule, kind="due-list", **options):
    if kind == "dossier":
        options.setdefault("places", paper.one_of_each_programme(schedule))
    return report_pdf(schedule, ReportOptions(kind, **options))


def table_rows(lines):
    """Each row's first line, and all its lines together."""
    starts = [index for index, line in enumerate(lines) if ROW_START.match(line)]
    return [(lines[start], " ".join(lines[start:end])) for start, end in zip(starts, [*starts[1:], None], strict=True)]


def only(rows, start):
    [found] = [whole for first, whole in rows if f"{first} ".startswith(f"{start} ")]
    return found


def names_of(row):
    """A programme that has the component's own name is not printed again."""
    return f"{row.aircraft} {row.title} {row.place.programme_words}".strip()


@pytest.mark.parametrize("order", ["date", "aircraft"])
def test_the_due_list_has_every_row_once_with_the_figures_of_the_csv(order):
    schedule = demo()
    rows = table_rows(lines_of(printed(schedule, order=order)))
    records = csv.DictReader(io.StringIO(schedule_bytes(schedule, schedule.rows, "csv").decode("utf-8-sig")))
    assert len(rows) == len(schedule.rows) > 100
    for row, record in zip(schedule.rows, records, strict=True):
        text = only(rows, f"{row.status_text} {names_of(row)}")
        from_csv = [
            record["due_hours"] and f"{float(record['due_hours']):,.1f} h",
            record["due_cycles"] and f"{int(record['due_cycles']):,} cyc",
            *(words.day(date.fromisoformat(record[key])) for key in ("due_calendar", "forecast_date") if record[key]),
            record["risk"] and words.percent(float(record["risk"])),
        ]
        assert [figure for figure in (*from_csv, row.remaining_text, row.set_by_text) if figure not in text] == []
    wanted = sorted(schedule.rows, key=lambda row: row.aircraft) if order == "aircraft" else schedule.rows
    assert all(names_of(row) in first for row, (first, _) in zip(wanted, rows, strict=True))


def test_every_warning_is_on_the_page_of_its_row():
    schedule, footnoted = demo(), 0
    for page in pages_of(printed(schedule)):
        text = " ".join(page)
        for first, whole in table_rows(page) if any(map(ROW_START.match, page)) else ():
            [row] = [row for row in schedule.rows if f"{first} ".startswith(f"{row.status_text} {names_of(row)} ")]
            for note in row.notes:
                if mark := re.search(rf"(\[\d+\]) {re.escape(note)}", text):
                    footnoted += 1
                assert note in whole or (mark and mark[1] in whole)
    assert footnoted > 10


def test_a_part_that_needs_action_is_due_now_whatever_its_limit():
    schedule = schedule_of(programme(repeat={"hours": 900}), aircraft(), component(), inspection(990, "found"))
    [(first, whole)] = table_rows(lines_of(printed(schedule)))
    assert first == "Replace XX-A spar P Now"
    assert "Its repeat limit: 1,890.0 h" in whole


def test_the_work_pack_has_each_aircrafts_rows_once_on_its_own_pages():
    schedule, until = demo(), TODAY + timedelta(240)
    sheets = {}
    for page in pages_of(printed(schedule, "work-pack", next_visit=until)):
        sheets.setdefault(page[0].split(" · ")[1], []).extend(page)
    assert sheets.keys() == {row.aircraft for row in schedule.rows}
    for name, lines in sheets.items():
        pack, rows = work_pack(schedule, name, until), table_rows(lines)
        assert len(rows) == len(pack.rows) + len(pack.undated)
        assert f"next visit, on {words.day(until)}" in " ".join(lines)
        for row in pack.rows:
            text = only(rows, f"{row.status_text} {row.component}")
            assert all(due in text for due in (["Now"] if row.status == "action" else row.all_due_texts))


def test_the_work_pack_gives_the_reference_last_reading_limits_and_blanks():
    wear = {"risk": 0.05, "unit": "mm", "alarm_value": 8, "limit_value": 10, "first_interval": 120}
    settings = programme("wear", reference="AMM 32-42", technique="Gauge", **wear)
    schedule = schedule_of(
        settings, aircraft(), component(), inspection(900, "reading", value=3.125, technique="Gauge")
    )
    text = text_of(printed(schedule, "work-pack"))
    wanted = ("Measure, Gauge", "AMM 32-42", "1,020.0 h", "3.125 mm", "Alarm 8 mm", "Limit 10 mm")
    assert [each for each in (*wanted, "Finding Value Signature Licence") if each not in text] == []


def test_a_filtered_work_pack_says_what_it_leaves_out():
    schedule = schedule_of(programme(repeat={"hours": 1100}), aircraft(), component("a"), component("b"))
    assert "leaves out" not in text_of(printed(schedule, "work-pack"))
    text = text_of(printed(schedule, "work-pack", places=frozenset([Place("XX-A", "a", "P")])))
    assert "incomplete" in text and "leaves out 1 component" in text


def test_each_dossier_starts_a_page_and_holds_its_reasons_settings_fit_and_history():
    schedule, places = demo(), paper.one_of_each_programme(demo())
    pdf = printed(schedule, "dossier")
    assert [page[2] for page in pages_of(pdf) if page[1] == "Component dossier"] == [
        " · ".join(p) for p in sorted(places)
    ]
    dossiers = re.split(r"Component dossier (?!·)", text_of(pdf))[1:]
    for place, text in zip(sorted(places), dossiers, strict=True):
        facts = explain.details(schedule, place) + explain.settings_words(schedule.fleet.settings(place.programme))
        wanted = [*explain.why(schedule, place), *map(" ".join, facts)]
        wanted += [words.day(record.date) for record in schedule.fleet.inspections_at(place)]
        wanted += [chart.title for chart in explain.charts_of(schedule, place) if chart.series]
        assert [each for each in wanted if " ".join(each.split()) not in text] == []
    assert len(paper.poppler(pdf, "pdfimages", "-list", "-").splitlines()) == 2  # Only the listing's own heading.


def test_a_dossier_lists_all_the_evidence_behind_the_fit():
    tests = [specimen(n, 2000 + 111.5 * n) for n in range(4)] + [specimen("run-out", 3000, "clear", count=3)]
    parts = component(), component("rib"), inspection(600, component="rib"), inspection(900, "found", "rib")
    schedule = schedule_of(programme("life", risk=0.05), aircraft(), *tests, *parts)
    text = text_of(printed(schedule, "dossier", places=frozenset([Place("XX-A", "spar", "P")])))
    for line in ("specimen 1 0 2,111.5: failed", "run-out (×3) 0 3,000: clear", "XX-A, rib 0 600: clear; 900: found"):
        assert text.count(line) == 1


def test_too_many_dossiers_are_refused(monkeypatch):
    monkeypatch.setattr(dossier, "MOST_DOSSIERS", 3)
    with pytest.raises(Refused, match="Choose an aircraft"):
        printed(demo(), "dossier")


def test_the_outlook_prints_the_windows_table_and_notes():
    ahead, pdf = outlook(demo(), 6), printed(demo(), "outlook", months=6)
    names = (*demo().programmes, "All programmes")
    shown = [line for line in lines_of(pdf) if re.match(rf"({'|'.join(map(re.escape, names))}) \d", line)]
    wanted = [
        " ".join(filter(None, (row[1], *e.figure_texts))) for row, e in zip(ahead.rows, ahead.entries, strict=True)
    ]
    assert shown == wanted
    assert all(note in text_of(pdf) for note in ahead.notes[:3])


def test_the_timeline_names_every_aircraft_of_a_large_fleet():
    names = [f"XX-{number:03}" for number in range(80)]
    records = [record for name in names for record in (aircraft(name), component(aircraft=name))]
    text = text_of(printed(schedule_of(programme(repeat={"hours": 1500}), *records), "outlook"))
    assert sorted(re.findall(r"XX-\d+", text)) == names


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("fleet", "size"), [(demo, "A4"), (schedule_of, "A4"), (paper.long_names, "Letter")])
def test_every_page_is_framed_and_nothing_is_clipped_or_overlaps(kind, fleet, size):
    schedule = fleet()
    pdf = printed(schedule, kind, paper=size)
    pages = pages_of(pdf)
    for number, page in enumerate(pages, 1):
        assert page[0].startswith((schedule.fleet.owner.name or "Operator not named")[:12]) and KINDS[kind] in page[0]
        assert re.search(rf"otals.* Fleet Inspector {__version__} Page {number} of {len(pages)}$", page[-2])
        assert page[-1] == words.DISCLAIMER
        if kind in ("due-list", "work-pack", "compliance") and any(map(ROW_START.match, page)):
            assert any(line.startswith("Status ") for line in page)
    width, height, _ = next(paper.words_of(pdf))
    assert sorted((width, height)) == {"A4": [595, 842], "Letter": [612, 792]}[size]
    assert list(paper.faults_of(pdf)) == []


def test_a_name_longer_than_a_page_loses_nothing():
    name = " ".join(f"w{number}" for number in range(2500))
    pdf = printed(schedule_of(programme(repeat={"hours": 100}), aircraft(), component(name)))
    assert re.findall(r"\bw\d+", text_of(pdf)) == name.split()
    assert len(pages_of(pdf)) > 2 and list(paper.faults_of(pdf)) == []


def test_text_is_printed_as_typed_from_our_own_font():
    names = ("<b>first</b> &amp; *office*", "Πτέρυγα Ωμέγα Δ", "Лонжерон крыла", "Žebro křídla Łódź")
    records = [Operator(new_id(), "<i>Air</i>"), programme(repeat={"days": 30}), aircraft()]
    pdf = printed(schedule_of(*records, *(component(name, installed_on=days_ago(3)) for name in names)))
    assert [name for name in (*names, "<i>Air</i>") if name not in text_of(pdf)] == []
    fonts = paper.poppler(pdf, "pdffonts", "-").decode().splitlines()[2:]
    assert fonts and all("OpenSans" in font for font in fonts)


def test_part_of_a_fleet_says_so_on_every_page():
    places = frozenset(row.place for row in demo().rows[:60])
    pages = pages_of(printed(demo(), places=places, scope="urgent"))
    assert len(pages) > 1
    assert all(f"Part of the fleet, 60 of {len(demo().rows)} components: urgent" in page[0] for page in pages)
    assert len(table_rows([line for page in pages for line in page])) == 60


def test_writing_reports_each_page_and_can_be_cancelled():
    heard, schedule = [], demo()

    def listen(task, done, total):
        heard.append(done)
        monitor.cancelled = done == 2

    monitor = Monitor(listen)
    with watched_by(monitor), pytest.raises(Cancelled):
        printed(schedule)
    assert heard == [0, 1, 2]


def test_an_unknown_choice_is_refused_in_words():
    with pytest.raises(Refused, match="use A4 or Letter"):
        printed(demo(), paper="A3")


def test_a_pack_has_blanks_for_a_task_that_is_not_known_to_last():
    schedule = schedule_of(programme(repeat={"hours": 500}), aircraft(), component(not_known="last-done"))
    before, _, after = text_of(printed(schedule, "work-pack")).partition("Not known to last")
    assert "Date of this visit" in before
    assert "Signature" in after


def test_a_pack_says_once_that_findings_were_not_entered():
    records = [it for name in "abcd" for it in (component(name), inspection(510 + ord(name) / 4, "", name))]
    text = text_of(printed(schedule_of(programme(repeat={"hours": 500}), aircraft(), *records), "work-pack"))
    assert text.count("counted as clear") == 1


@pytest.mark.parametrize("kind", ["due-list", "work-pack", "compliance", "dossier"])
def test_a_due_point_that_is_only_a_bound_is_printed_as_one(kind):
    records = programme(repeat={"hours": 5000}), aircraft(), component(unread_limit="or sooner"), inspection(900)
    assert re.search(r"≤\s+5,900.0", text_of(printed(schedule_of(*records), kind)))
