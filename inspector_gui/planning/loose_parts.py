"""Rows that may be of parts inside an engine or other assembly, though nothing says so, as after a status sheet."""

import re
from functools import lru_cache

from inspector_gui.common import words
from inspector_gui.planning.entries import last_stays
from inspector_gui.planning.schedule import Schedule
from inspector_gui.rules.stays import Stay

# Each kind of assembly: its names, words for what is within it, and its ATA chapters.
_KINDS = (
    (
        "engine eng powerplant",
        "disc disk impeller turbine compressor llp hsi magneto nozzles igniters",
        ("72", "73", "74"),
    ),
    ("propeller prop", "", ("61",)),
    ("apu", "", ("49",)),
    ("gearbox mgb tgb", "", ("63", "65")),
    ("gear mlg nlg", "", ()),
)
_SIDES = {"lh": "left", "l": "left", "port": "left", "left": "left", "rh": "right", "r": "right", "right": "right"}
_SIDES |= {"stbd": "right", "starboard": "right", "nose": "nose", "nlg": "nose"}
_OF_THE_WHOLE = {"overhaul", "oh", "tbo", "assembly", "assy", "life", "limit", "change", "replacement", "restoration"}
_OF_THE_WHOLE |= {"no", "main", "landing", "tail", "rotor", "hand", "h", "o", *_SIDES}
_NEVER_IN_AN_ENGINE = frozenset(("brake", "brakes", "wheel", "apu", "conditioning"))  # Though they have discs too.
_OF_AN_ENGINE = re.compile(r"\b(?:hot section|hsi|mpi)\b", re.I)


@lru_cache(maxsize=8192)
def _words_in(text: str) -> frozenset[str]:
    return frozenset(re.findall(r"[^\W\d_]+|\d+", text.casefold()))


def _sides(stay: Stay) -> set[str]:
    said = _words_in(" ".join(f"{row.component} {row.position}" for row in stay.rows))
    return {_SIDES[word] for word in said & _SIDES.keys()}


def _engine_numbers(stay: Stay) -> set[str]:
    pattern = r"(?:#|\bno\.? ?|\beng(?:ine)? )([1-4])\b(?! stage)"
    return {number for row in stay.rows for number in re.findall(pattern, row.component.casefold())}


def _is_elsewhere(stay: Stay, carrier: Stay) -> bool:
    pairs = ((told(stay), told(carrier)) for told in (_sides, _engine_numbers))
    return any(its and ours and its.isdisjoint(ours) for its, ours in pairs)


@lru_cache(maxsize=1 << 14)
def _is_the_whole(name: str, names: frozenset[str]) -> bool:
    """Its kind may be only in the label that tells it from its twin, as in "Overhaul [LH ENGINE]"."""
    said = {word for word in _words_in(re.sub(r"[(\[].*?[)\]]", "", name)) if not word.isdigit()}
    return bool(said and names & _words_in(name)) and said <= names | _OF_THE_WHOLE


def _stands_for_an_engine(schedule: Schedule, carrier: Stay) -> bool:
    """A hot section inspection does, or else a borescope, on a sheet that has no row for that engine itself."""
    if carrier.parent or not (rank := _likeness_to_an_engine(carrier.component)):
        return False
    others = (it for it in last_stays(schedule, carrier.aircraft) if not _is_elsewhere(it, carrier))
    return all(_likeness_to_an_engine(it.component) <= rank for it in others)


@lru_cache(maxsize=1 << 14)
def _likeness_to_an_engine(name: str) -> int:
    if _is_the_whole(name, _words_in(_KINDS[0][0])):
        return 3
    if "apu" in _words_in(name):
        return 0
    return 2 if _OF_AN_ENGINE.search(name) else int("borescope" in _words_in(name))


def unlinked(schedule: Schedule, carrier: Stay) -> list[Stay]:
    """Every part of the aircraft that could be made a part of this one."""
    above, stay = {carrier}, carrier
    while (parent := schedule.ledger.present(stay.aircraft, stay.parent)) and parent not in above:
        above.add(stay := parent)
    return [it for it in last_stays(schedule, carrier.aircraft) if it not in above and not (it.parent or it.removed)]


def likely_parents(schedule: Schedule, aircraft: str) -> dict[str, set[str]]:
    """By component, the assemblies that it may be in."""
    found: dict[str, set[str]] = {}
    for carrier in last_stays(schedule, aircraft):
        for row in (row for stay in loose_parts(schedule, carrier) for row in stay.rows):
            found.setdefault(row.component, set()).add(carrier.component)
    return found


def loose_parts(schedule: Schedule, carrier: Stay) -> list[Stay]:
    """A guess from names and chapters, fit only to ask about."""
    own = {row.component for row in carrier.rows}
    for names, within, chapters in _KINDS:
        is_an_engine = names == _KINDS[0][0] and _stands_for_an_engine(schedule, carrier)
        if is_an_engine or any(_is_the_whole(name, _words_in(names)) for name in own):
            signs = _words_in(f"{names} {within}")
            return [
                stay
                for stay in unlinked(schedule, carrier)
                if not _is_elsewhere(stay, carrier) and not _is_the_whole(stay.component, _words_in(names))
                if names != _KINDS[0][0] or _NEVER_IN_AN_ENGINE.isdisjoint(_words_in(stay.component))
                if signs & _words_in(stay.component)
                or any(schedule.fleet.settings_of(name).ata.startswith(chapters) for name in stay.programmes)
            ]
    return []


def left_behind(carrier: Stay, loose: list[Stay], advice: str) -> list[str]:
    """The doubt to raise before an assembly comes off without these."""
    if not loose:
        return []
    names = words.first_few([stay.component for stay in loose], 4)
    return [f"{names} will stay on {carrier.aircraft} unchanged, as no part of {carrier.component}. {advice}"]
