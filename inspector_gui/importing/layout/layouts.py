"""Which table a sheet holds, where its header is, and which column is which."""

from dataclasses import dataclass, field

from inspector_gui.common.errors import Problem
from inspector_gui.fleet.tables import TableSpec
from inspector_gui.importing.files.sheets import Sheet, column_letter, is_blank
from inspector_gui.importing.layout.headers import (
    Meaning,
)
from inspector_gui.importing.specs import Counters, sheet_specs
from inspector_gui.importing.status.columns import STATUS, status_spec


@dataclass(eq=False)
class Layout:
    sheet: Sheet
    table: str | None  # None for a sheet that is left out.
    header_row: int = 0
    headers: list[str] = field(default_factory=list)
    meanings: dict[int, Meaning] = field(default_factory=dict)  # By position.
    problems: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    has_unit_row: bool = False
    counters: Counters = ()
    header_rows: int = 1  # How many, of which `header_row` is the last.
    verdicts: list[int] = field(default_factory=list)  # Where a status sheet has its own Status and Remaining.
    left_out: list[str] = field(default_factory=list)  # Headers that were not understood.

    @property
    def spec(self) -> TableSpec:
        return status_spec(self.counters) if self.table == STATUS else sheet_specs(self.counters)[str(self.table)]

    @property
    def counted(self) -> tuple[str, ...]:
        return tuple(counter.name for counter in self.counters)

    @property
    def first_row(self) -> int:
        """Where the records may start."""
        return self.header_row + 1 + self.has_unit_row

    def present(self) -> set[str]:
        return {meaning.column for meaning in self.meanings.values()}

    def positions(self, column: str) -> list[int]:
        return sorted(at for at, meaning in self.meanings.items() if meaning.column == column)

    def missing(self) -> list[str]:
        """The required columns that no header gives."""
        present = self.present()
        return [one.name for one in self.spec.columns if one.required and one.name not in present]

    def heading(self, position: int) -> str:
        return " ".join(self.headers[position].split())[:60] or column_letter(position)

    def heading_of(self, column: str) -> str:
        """A column as the sheet calls it."""
        return next((self.heading(at) for at, meaning in self.meanings.items() if meaning.column == column), column)

    def has_data(self, position: int) -> bool:
        cells = self.sheet.columns[position][self.first_row :]
        return cells.count("") < len(cells) and not all(map(is_blank, cells))

    def at_header(self, cause: str, position: int | None = None) -> Problem:
        return Problem(
            cause, self.sheet.source, self.header_row + 1, "" if position is None else self.heading(position)
        )
