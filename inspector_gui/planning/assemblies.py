"""An assembly that has no task of its own. Every component needs a programme, so it is given one with no limit."""

from collections.abc import Collection

from inspector_gui.common.errors import Refused
from inspector_gui.fleet.records import Component, Programme, Record, new_id
from inspector_gui.fleet.snapshot import Edit, Fleet, added, altered
from inspector_gui.methods.registry import read_settings

PROGRAMME = "Assembly"


def add_assembly(
    fleet: Fleet, inside: Collection[str], aircraft: str, component: str, serial: str, part_number: str
) -> Edit:
    """`inside` names the components that become its parts."""
    rows = fleet.components.of(aircraft)
    if any(row.component.casefold() == component.casefold() for row in rows):
        raise Refused(f"{aircraft} already has a component named '{component}'.")
    records: list[Record] = []
    if fleet.settings(PROGRAMME) is None:
        records.append(Programme(new_id(), read_settings({"name": PROGRAMME, "method": "fixed"})))
    row = Component(new_id(), aircraft, component, PROGRAMME, serial=serial, part_number=part_number)
    links = altered((it for it in rows if it.component in inside), parent=component)
    return Edit(f"Add {component} to {aircraft}", added([*records, row._replace(not_known="fitting")]) + links)
