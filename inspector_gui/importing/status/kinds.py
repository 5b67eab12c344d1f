"""What kind of task a row is: by the word in its own column, or failing that by its name."""

import re

from inspector_gui.fleet.work import work_named
from inspector_gui.importing.vocabulary import squeezed

LIFE = "life"  # Beside the kinds of work: the row's interval is the age at which the part is replaced.

# The short ones are MSG-3's task codes.
_CODES = {
    "inspect": "gvi det di sdi opc op fnc fc vck vc gv",
    "service": "lub lu svc sv",
    "overhaul": "rst rs ovh",
    "replace": "dis ds rpl repl",
    LIFE: "life ll sll",
}
_KIND_OF = {code: kind for kind, codes in _CODES.items() for code in codes.split()}
_OF_A_LIFE = re.compile(
    r"\b(?:life[ -]?limit(?:ed)?|(?:safe|service|ultimate) life|life\W*$|llp|scrap|retire(?:ment)?)\b", re.I
)
_LIFE_REMARK = re.compile(r"\W*(?:life[ -]?limit(?:ed)?|llp|(?:scrap|retire) (?:at|life))\b(?!.*\b(?:if|when)\b)", re.I)
_A_LABEL_OF_LIVES = re.compile(
    r"(?:^|;)\W*(?:eng\w* )?(?:llps?|life[ -]?limit(?:s|ed)?)(?: (?:parts?|items?|components?))?\W*(?:$|;)", re.I
)
_A_ROTOR_PART = re.compile(
    r"\bimpell[eo]r\b|\b(?:turbine|compressor|compr?|fan|[hilpc]p?[tc]\d?|[hl]p|stg|stage)\b.*\b(?:dis[ck]|hub|spool)\b",
    re.I,
)
_OF_A_LOOK = re.compile(
    r"\b(?:insp\w*|check\w*|test\w*|review\w*|audit\w*|ndt|fpi|eddy|[hl]fec|borescope|overhaul\w*|o/?h)\b", re.I
)


def kind_in(cell: str) -> str:
    """Blank for a word that says nothing of the work, such as "AD"."""
    return _KIND_OF.get(squeezed(cell)) or (LIFE if reads_as_a_life(cell) else work_named(cell) or "")


def reads_as_a_life(name: str, remarks: str = "", labels: str = "") -> bool:
    """`labels` are what else the row is filed under, such as its reference and its heading."""
    is_said = _OF_A_LIFE.search(name) or _LIFE_REMARK.match(remarks) or _A_LABEL_OF_LIVES.search(labels)
    return bool(is_said) and not _OF_A_LOOK.search(name)


def names_a_rotor_part(name: str) -> bool:
    """And no work on it. An engine's discs and impellers have lives, whatever column those are kept in."""
    return bool(_A_ROTOR_PART.search(name)) and not (_OF_A_LOOK.search(name) or work_named(name))
