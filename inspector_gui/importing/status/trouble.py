"""Hangar words that say a task is not in order, whatever its figures show."""

import re

_TROUBLE = re.compile(
    r"\b(?:fail(?:ed|s)|u/s|unserviceable|inop(?:erative)?|grounded|aog|deferred|overdue|expired|outstanding"
    r"|(?:repair|retest|sign-?off|result)s? (?:pending|awaited)"
    r"|(?:awaiting|pending) (?:repair|re-?test|sign\S*|results?)"
    r"|incomplete|unsigned|leaking|estimated|unverified|unconfirmed"
    r"|(?:beyond|outside|out of|below|over) (?:\w+ )?(?:limits?|minimum|tolerance)"
    r"|not (?:\w+ )?(?:done|signed|performed|complied|completed?|c/w|carried out|accomplished)"
    r"|(?:re-?test|repair|replacement|rework) (?:is )?(?:required|reqd?|needed)"
    r"|(?:entry|record|card|cert\w*|paperwork|form 1|8130\S*) (?:is )?(?:missing|lost|not found))(?!\w)",
    re.I,
)
_PAST_OR_UNREAL = re.compile(
    r"\b(?:no|nil|none|if|when|unless|was|were|previous\w*|old|replaced|repaired|rectified|cleared|closed|passed)\b",
    re.I,
)
_LATE = re.compile(r"\b(?:over ?due|past due|expired|o/d)\b", re.I)


def tells_of_trouble(text: str) -> bool:
    return any(_TROUBLE.search(it) and not _PAST_OR_UNREAL.search(it) for it in text.split(";"))


def says_late(verdict: str) -> bool:
    """Of a cell under Status or Remaining."""
    return bool(_LATE.search(verdict) or re.match(r"[-−(] ?0*[1-9]", verdict))
