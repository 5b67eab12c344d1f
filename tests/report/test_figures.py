import subprocess
import sys

import numpy as np
import pytest
from PySide6.QtGui import QColor, QImage

from inspector_gui.common.charts import Axis, Chart, Mark, Series
from inspector_gui.report.figures import chart_bytes
from inspector_gui.report.palette import colour_of, status_ink
from inspector_gui.report.shapes import status_mark
from tests.report import paper

pytestmark = pytest.mark.usefixtures("qapp")
PIXELS_A_POINT = 2


def pixels(image):
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    return np.array(image.constBits()).reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def printed_pixels(pdf):
    return pixels(QImage.fromData(paper.poppler(pdf, "pdftoppm", "-r", str(72 * PIXELS_A_POINT), "-png", "-")))


def where(picture, role):
    """The x and y, in points, of the pixels in a role's colour."""
    rows, columns = np.nonzero(np.abs(picture - colour_of(role).getRgb()[:3]).sum(axis=2) < 20)
    return (columns + 0.5) / PIXELS_A_POINT, (rows + 0.5) / PIXELS_A_POINT


@pytest.mark.parametrize(
    ("x_scale", "y_scale", "x", "y", "x_label", "y_label"),
    [
        ("linear", "linear", (0, 3000, 10_000), (0, 7, 10), "3,000", "7"),
        ("log", "weibull", (10, 200, 5000), (0.001, 0.25, 0.99), "200", "25%"),
        ("date", "percent", (739_600, 739_768, 739_900), (0, 0.3, 1), "Jun 2026", "30%"),
        ("linear", "normal", (100, 130, 200), (0.01, 0.75, 0.99), "130", "75%"),
    ],
)
def test_a_printed_point_lies_at_its_axes_labels(x_scale, y_scale, x, y, x_label, y_label):
    x, y = np.array(x, dtype=float), np.array(y, dtype=float)
    series = Series("line", x[::2], y[::2], role="faint"), Series("points", x[1:2], y[1:2], role="evidence")
    pdf = chart_bytes(Chart("T", Axis("x", scale=x_scale), Axis("y", scale=y_scale), series), "pdf")
    across, down = (places.mean() for places in where(printed_pixels(pdf), "evidence"))
    [(_, _, found)] = paper.words_of(pdf)
    parts = x_label.split()
    [first] = [n for n in range(len(found)) if [word.text for word in found[n : n + len(parts)]] == parts]
    [beside] = [word for word in found if word.text == y_label]
    assert across == pytest.approx((found[first].left + found[first + len(parts) - 1].right) / 2, abs=1)
    assert down == pytest.approx((beside.top + beside.bottom) / 2, abs=1)


@pytest.mark.parametrize("kind", ["line", "dashes", "points", "crosses", "band", "bars", "ranges"])
def test_every_kind_of_series_is_drawn_as_vectors_and_skips_what_is_not_finite(kind):
    x, y = np.array([0, 1, np.nan, 3, 4, 5]), np.array([1, 2, 2, 3, 1, np.inf])
    series = Series(kind, x, y, role="limit", top=y + 1 if kind in ("band", "ranges") else None)
    pdf = chart_bytes(Chart("T", Axis("x"), Axis("y"), (series,)), "pdf")
    picture = printed_pixels(pdf)
    is_red = (picture[..., 0] - picture[..., 2] > 25).any(axis=0)
    first, last = np.flatnonzero(is_red)[[0, -1]]
    assert last - first > is_red.size / 2 and not is_red[(first + last) // 2]
    assert len(paper.poppler(pdf, "pdfimages", "-list", "-").splitlines()) == 2


def test_the_png_is_the_same_picture_as_the_pdf():
    series = Series("points", np.array([2.0]), np.array([5.0]), role="evidence")
    chart = Chart("T", Axis("x"), Axis("y"), (series,), (Mark("x", 9, "Due", "due"), Mark("y", 1, "Limit", "limit")))
    on_paper, saved = printed_pixels(chart_bytes(chart, "pdf")), pixels(QImage.fromData(chart_bytes(chart, "png")))
    shares = [np.mean(where(picture, "evidence"), axis=1) / picture.shape[1] for picture in (on_paper, saved)]
    assert shares[0] == pytest.approx(shares[1], abs=0.001)


def test_labels_of_marks_in_one_place_do_not_overlap_and_an_empty_chart_prints():
    marks = tuple(Mark("x", 5, label, "due") for label in ("Today", "Due", "Repaired", "Fitted"))
    pdf = chart_bytes(Chart("Nothing yet", Axis("x"), Axis("", scale="names"), (), marks), "pdf")
    assert all(text in paper.text_of(pdf) for text in ("Nothing yet", *(mark.label for mark in marks)))
    assert list(paper.faults_of(pdf, margin=10)) == []


def test_statuses_differ_in_shape_and_stand_out_on_paper():
    def brightness(colour):
        return np.array(colour.getRgbF()[:3]) ** 2.2 @ [0.2126, 0.7152, 0.0722] + 0.05

    statuses = ("action", "overdue", "due-soon", "no-data", "ok")
    assert len({tuple(status_mark(status, 0, 0).points) for status in statuses}) == len(statuses)
    for status in statuses:
        assert 1.05 / brightness(QColor(status_ink(status))) > 3


def test_a_chart_is_written_with_no_application_and_no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    script = (
        "import sys; from inspector_gui.common.charts import Axis, Chart; from inspector_gui.report import figures;"
        "sys.stdout.buffer.write(figures.chart_bytes(Chart('Headless', Axis('x'), Axis('y'), ()), 'pdf'))"
    )
    pdf = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout
    assert "Headless" in paper.text_of(pdf)
