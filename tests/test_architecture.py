"""What each layer may import."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "inspector_gui"
_BASE = {"errors", "bundled"}
_NUMBERS = {"numpy", "scipy"}
MAY_IMPORT = {
    "core": _NUMBERS,
    "fleet": {"errors", "core", "pydantic"} | _NUMBERS,
    "store": {"core", "fleet", "filelock", "numpy"} | _BASE,
    "exchange": {"core", "fleet", "python_calamine", "xlsxwriter", "charset_normalizer", "tomli_w"} | _BASE,
    "report": {"core", "fleet", "PySide6", "numpy"} | _BASE,
    "ui": {"core", "fleet", "store", "exchange", "report", "demo", "error_log", "PySide6", "pyqtgraph", "numpy"}
    | _BASE,
}
FILES = {"pathlib", "sqlite3", "shutil", "tempfile", "csv", "tomllib", "io"}
NETWORK = {"urllib.request", "http", "ssl", "ftplib", "smtplib", "webbrowser", "xmlrpc", "PySide6.QtNetwork"}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_what_it_may(layer):
    paths = list((PACKAGE / layer).rglob("*.py"))
    allowed = MAY_IMPORT[layer] | {layer, "__version__"} | set(sys.stdlib_module_names)
    allowed -= FILES if layer in ("core", "fleet") else set()
    breaches = [
        f"{path.name} imports {name}"
        for path in paths
        for name in imports_of(path)
        if name.removeprefix("inspector_gui.").partition(".")[0] not in allowed
    ]
    assert paths
    assert not breaches


def test_nothing_imports_the_network_or_scipy_stats():
    banned = tuple(f"{name}." for name in {*NETWORK, "scipy.stats"})
    assert not [name for path in PACKAGE.rglob("*.py") for name in imports_of(path) if f"{name}.".startswith(banned)]


def test_no_widget_imports_a_method():
    names = [name for path in (PACKAGE / "ui").rglob("*.py") for name in imports_of(path) if ".methods." in name]
    assert set(names) == {"inspector_gui.fleet.methods.METHODS"}


def test_opening_a_fleet_imports_nothing_of_qt_on_the_worker():
    script = """
import sys, threading
from inspector_gui.ui import application
def audit(event, arguments):
    if event == "import" and threading.current_thread().name == "worker":
        print(arguments[0])
window = application.start()
sys.addaudithook(audit)
window.open_demo()
while window.workspace is None or any(worker.is_busy for worker in window.workspace.workers):
    application.QApplication.processEvents()
window.close()
"""
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=PACKAGE.parent, capture_output=True, text=True, timeout=120
    )
    on_the_worker = run.stdout.split()
    assert "numpy" in on_the_worker
    assert not [name for name in on_the_worker if name.startswith(("PySide6", "pyqtgraph", "inspector_gui.ui"))]


def test_the_window_can_show_before_the_heavy_libraries_load():
    script = "import sys, inspector_gui.cli, inspector_gui.ui.application; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", script], cwd=PACKAGE.parent, capture_output=True, text=True, check=True)
    assert not {"numpy", "scipy", "pydantic", "pyqtgraph"} & set(run.stdout.split())
