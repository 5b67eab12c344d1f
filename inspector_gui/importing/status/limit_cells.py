"""Taking apart a limit as it is written, such as "400 FH / 12 MO" or "first 3000 FC, then every 2 yrs"."""

import re
from functools import lru_cache
from typing import NamedTuple

from inspector_gui.importing.status.words import Counted, measure_named, simplified

NUMBER = r"(?:\d+(?:[.,:']\d+| \d{3}(?!\d))*|[.,]\d+)"

_TOKEN = re.compile(
    rf"(?P<date>\d+[-/.]\d+[-/.]\d+(?<!\d{{5}})(?![\d,]))|(?P<tolerance>±|\+/?-)|(?P<number>(?:(?<![^ (])-)?{NUMBER})"
    r"|(?P<word>[^\W\d]+)|(?P<mark>[^\s,;/|&()\[\].:=-])"
)
_LABELS = {
    "repeat": "interval int repeat rep repetitive recurring then thereafter subsequently",
    "first": "threshold thres thr initial initially first",
    "retire": "life retire discard scrap",
    "tolerance": "tol tolerance",
}
_SETTING_OF = {word: key for key, words in _LABELS.items() for word in words.split()}
_FILLERS = frozenset(
    ("or", "and", "every", "each", "at", "before", "by", "max", "maximum", "limit", "wcf", "wof", "woe", "+")
)
_POINTING = ("at", "by", "before")  # "At 6000 FH" is a total, and no interval.
_PERIODS = {
    "daily": "1 day",
    "weekly": "1 week",
    "monthly": "1 month",
    "quarterly": "3 months",
    "annual": "12 months",
    "annually": "12 months",
    "yearly": "12 months",
    "biennial": "24 months",
    "biennially": "24 months",
}
_PERIOD = re.compile(rf"(?P<count>\d[ -]?)?(?<![a-z]-)(?<!semi )(?<!half )(?<!bi )\b(?P<word>{'|'.join(_PERIODS)})\b")
_WHICHEVER = re.compile(r"which ?ever (?:(?:comes|occurs|is) )?(?:the )?(?:(first|earlier|sooner|earliest)|later|last)")
_YEARS = r"(?:y|yrs?|years?)"
_YEARS_AND_MONTHS = re.compile(rf"(?<![\d.,/])(\d\d?) ?{_YEARS} ?([1-9]|1[01]) ?(?:m|mos?|mths?|months?)\b")
_PART_OF_A_YEAR = re.compile(rf"(?<![\d.,/])(?:(\d) )?(1[/⁄][24]|3[/⁄]4) ?{_YEARS}\b")
_NOTHING = re.compile(r"[-–— ]*|n/?a|n\.a\.?|nil|none|null")
_LEAST_IN_C = 10  # Below this, "2C" is a letter check and no count of cycles.
_LONGEST = 400


class Figure(NamedTuple):
    setting: str  # Such as "repeat".
    measure: str
    digits: str  # As written, since the decimal mark is for the whole file to show.


class Written(NamedTuple):
    figures: tuple[Figure, ...] = ()
    is_later: bool = False  # It says "whichever is later".
    unread: tuple[str, ...] = ()  # Words that may be a limit.
    tolerance: str = ""


class _Token(NamedTuple):
    kind: str
    text: str


@lru_cache(maxsize=4096)
def take_apart(text: str, setting: str, measure: str, counted: Counted = ()) -> Written:
    """`setting` and `measure` are the column's, and hold until the cell says otherwise."""
    if len(text) > _LONGEST:
        return Written(unread=(f"{text[:60]}...",))
    text = simplified(text)
    if _NOTHING.fullmatch(text):
        return Written()
    if measure == "months":
        text = re.sub(r"(?<=\d) ?cal\b\.?$", " calendarmonths", text)
    whichever = _WHICHEVER.search(text)
    text = _PERIOD.sub(_spelt_out, _WHICHEVER.sub("", text))
    text = _YEARS_AND_MONTHS.sub(lambda it: f"{12 * int(it[1]) + int(it[2])} months", text)
    text = _PART_OF_A_YEAR.sub(lambda it: f"{12 * int(it[1] or 0) + 12 * int(it[2][0]) // int(it[2][2])} months", text)
    for name in counted:
        text = re.sub(rf"(?<![a-z]){name.replace('_', ' ?')}\b", name, text)
    pieces = (
        re.split(rf"(?<![a-z])({'|'.join(counted)})\b", text) if counted else [text]
    )  # Their names may hold digits.
    tokens = [
        token
        for piece in pieces
        for token in (
            [_Token("word", piece)]
            if piece in counted
            else [_Token(str(match.lastgroup), match[0]) for match in _TOKEN.finditer(piece)]
        )
    ]
    written = _read(_units_last(tokens, counted), setting, measure, counted)
    return written._replace(is_later=bool(whichever and not whichever[1]))


def _spelt_out(match: re.Match[str]) -> str:
    """ "6 monthly" is every 6 months."""
    period = _PERIODS[match["word"]]
    if match["count"] and period.startswith("1 "):
        return match["count"][0] + period[1:]
    return f"{match['count'] or ''}, {period}"


def _units_last(tokens: list[_Token], counted: Counted) -> list[_Token]:
    """ "FH 400, MO 12" as "400 FH, 12 MO"."""
    pairs = list(zip(tokens[::2], tokens[1::2], strict=False))
    if len(tokens) % 2 or not all(measure_named(unit.text, counted) and it.kind == "number" for unit, it in pairs):
        return tokens
    return [token for unit, number in pairs for token in (number, unit)]


def _read(tokens: list[_Token], setting: str, measure: str, counted: Counted) -> Written:
    figures: list[Figure] = []
    unread: list[list[str]] = [[]]
    tolerance: list[str] = []
    at, is_tolerance = 0, False
    labels: list[tuple[int, str]] = []  # Each one's setting, with the number of figures before it.
    if setting == "repeat" and len(tokens) > 1 and tokens[0].text in _POINTING and tokens[1].kind == "number":
        return Written(unread=(tokens[0].text,))
    while at < len(tokens):
        (kind, text), following = tokens[at], tokens[at + 1] if at + 1 < len(tokens) else _Token("", "")
        unit = _unit_after(text, following, counted) if kind == "number" else ""
        spelt = f"{text} {following.text}" if unit else text
        at += 2 if unit else 1
        # With an unknown word after it, a figure is of that and not of the column's measure: "500 RIN".
        stands_alone = following.kind != "word" or following.text in _FILLERS or following.text in _SETTING_OF
        if kind == "tolerance" or _SETTING_OF.get(text) == "tolerance":
            is_tolerance = True
        elif kind == "number" and is_tolerance:
            tolerance.append(spelt)
            is_tolerance = False
        elif text == "%" and tolerance and not unread[-1]:
            tolerance[-1] += text
        elif kind == "number" and not re.search("[1-9]", text) and setting != "first":
            continue  # 0 means none.
        elif kind == "number" and _is_a_size(text, unread[-1]) and (unit or (measure and stands_alone)):
            figures.append(Figure(setting, unit or measure, text))
            unread.append([])
        elif text in _SETTING_OF and not (text == "first" and figures and at == len(tokens)):
            setting = _SETTING_OF[text]
            labels.append((len(figures), setting))
            unread.append([])
        elif text not in (*_FILLERS, "first") or unread[-1]:
            unread[-1].append(spelt)
    if (relabelled := _with_labels_after(figures, labels)) is None:
        unread.append([text for _, text in tokens])
    figures = relabelled or figures
    phrases = (re.sub(r"(?: (?:or|and|every|at))+$", "", " ".join(words)) for words in unread if words)
    return Written(tuple(figures), False, tuple(phrases), ", ".join(tolerance))


def _with_labels_after(figures: list[Figure], labels: list[tuple[int, str]]) -> list[Figure] | None:
    """A label that no figure follows is of those before it, as in "15000 cyc life". None where that is in doubt."""
    ends = [*(count for count, _ in labels[1:]), len(figures)]
    bare = [(count, it) for (count, it), end in zip(labels, ends, strict=False) if count == end]
    bare = [(count, it) for count, it in bare if count and it != figures[count - 1].setting]
    if not bare:
        return figures
    if labels[0][0] == 0 or figures[0].setting != "repeat":  # Its labels come first too, or its column has a say.
        return None
    trailing = [it for it in labels if it[0] <= bare[-1][0]]
    return [
        it._replace(setting=next((to for count, to in trailing if at < count), it.setting))
        for at, it in enumerate(figures)
    ]


def _unit_after(digits: str, following: _Token, counted: Counted) -> str:
    if following.kind != "word" or (following.text == "c" and digits.isdecimal() and int(digits) < _LEAST_IN_C):
        return ""
    return measure_named(following.text, counted)


def _is_a_size(digits: str, words_before: list[str]) -> bool:
    """ "Within 90 days" counts from a date that the sheet does not give."""
    return not digits.startswith("-") and "within" not in words_before
