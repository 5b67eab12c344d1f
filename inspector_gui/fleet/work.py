"""The kinds of work that a repeating task may ask for. One that is only guessed from a name moves no due point."""

import re
from typing import Literal

Work = Literal["inspect", "service", "overhaul", "replace"]
NOUNS: dict[str, str] = {
    "inspect": "Inspection",
    "service": "Servicing",
    "overhaul": "Overhaul",
    "replace": "Replacement",
}
ON_THE_PART = ("overhaul", "replace")  # Each is also the action of the record that shows it done.
TOLERANCE = "Tolerance: "  # Opens the remark that keeps a status sheet's.

_SIGNS: dict[Work, str] = {
    "inspect": r"insp\w*|check\w*|test\w*|review\w*|audit\w*|ndt|borescope",
    "service": r"lub(?:e|ricat\w+)|greas\w+|servicing|service(?! (?:bulletin|letter|life))|clean\w*|oil\b.*\bchange",
    "overhaul": r"overhaul\w*|o/?h|tbo|restor\w+",
    "replace": r"replace(?:ment)?|discard|renew(?:al)?",
}
_FIRST_SIGN = re.compile(
    r"(?<!post[ -])(?<!after )(?<!since )\b(?:" + "|".join(f"(?P<{it}>{_SIGNS[it]})" for it in _SIGNS) + r")\b", re.I
)
_EXPIRING = re.compile(r"\b(?:battery|batteries|expiry)\b", re.I)


def work_named(text: str) -> Work | None:
    """The first kind that the text speaks of: "Inspect filter, replace if dirty" is an inspection."""
    sign = _FIRST_SIGN.search(text)
    return next((work for work in _SIGNS if sign and sign[work]), None)


def work_suggested_by(name: str) -> Work:
    return work_named(name) or ("replace" if _EXPIRING.search(name) else "inspect")
