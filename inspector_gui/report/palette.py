"""The colours of plots and statuses, after Okabe and Ito's colour-blind safe set. Each is (light, dark)."""

from PySide6.QtGui import QColor

_ROLES = {
    "model": ("#0067a5", "#56b4e9"),
    "part": ("#1b2430", "#f2f4f7"),
    "evidence": ("#00835f", "#35c99c"),
    "faint": ("#b4bcc6", "#5d6672"),
    "due": ("#b87800", "#f0b429"),
    "limit": ("#bd3c00", "#ff8352"),
    "today": ("#566170", "#aab3bf"),
    "other": ("#a8508a", "#dd9ac2"),
}
_STATUS_ROLES = {
    "action": "limit",
    "overdue": "limit",
    "due-soon": "due",
    "no-data": "today",
    "ok": "evidence",
    "not-applicable": "today",
}

# Paper is always light.
INK = _ROLES["part"][0]
MUTED = _ROLES["today"][0]
ACCENT = "#123a5c"
RULE = "#c5ccd5"
GRID = "#e4e8ed"
TINT = "#eef2f6"
WHITE = "#ffffff"


def colour_of(role: str, dark: bool = False) -> QColor:
    return QColor(_ROLES[role][dark])


def status_ink(status: str) -> str:
    """Without a call to Qt, which on a worker would keep the window waiting for the interpreter at every row."""
    return _ROLES[_STATUS_ROLES[status]][0]
