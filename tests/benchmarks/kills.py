"""Kill a process at random moments while it saves, and check what its fleet file holds afterwards.

python -m tests.benchmarks.kills [--kills 200] [--seed 0]
"""

import argparse
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from datetime import date
from itertools import count
from pathlib import Path

from inspector_gui.fleet.records import Inspection
from inspector_gui.fleet.snapshot import Change, Edit, Fleet
from inspector_gui.store.database import journal_of
from inspector_gui.store.fleet_file import FleetFile, backups_of, read_fleet

KILLS_A_FILE = 10  # Then a new file, so that checking it whole stays quick.
IMPORT_SIZE = 12_000  # Too much for SQLite's cache, so the file itself is written long before the commit.


def action(seed, number, fleet, import_size):
    """The edit that a run makes at this step. Both processes can work it out."""
    draw = random.Random(f"{seed}/{number}")
    importing = draw.random() < 0.1
    size = import_size if importing else draw.randint(1, 5)
    aircraft = f"XX-{draw.randrange(8)}"
    added = (
        Inspection(f"{number:016x}{row:016x}", aircraft, "Spar", "Spar", date(2020, 1, 1), draw.random() * 9000)
        for row in range(size)
    )
    changes = [Change("inspections", None, record) for record in added]
    existing = fleet.inspections.of(aircraft)
    for record in draw.sample(existing, min(size, len(existing))):
        after = record._replace(remarks=f"Step {number}") if not importing and draw.random() < 0.5 else None
        changes.append(Change("inspections", record, after))
    changes.sort(key=lambda change: (change.before is None, change.after is None))
    return Edit(f"{'Import' if importing else 'Edit'} {number}", tuple(changes))


def save_until_killed(path, seed, first, import_size):
    with FleetFile.open(path) as file:
        print("ready", flush=True)
        for number in count(first):
            edit = action(seed, number, file.fleet, import_size)
            if edit.label.startswith("Import"):
                file.back_up("before import")
            file.apply(edit)
            print(number, flush=True)


def kill_once(path, seed, first, import_size, delay):
    """Returns how many actions the child confirmed."""
    arguments = [str(value) for value in (path, seed, first, import_size)]
    command = [sys.executable, "-m", "tests.benchmarks.kills", "--child", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parents[2]) as child:
        try:
            assert child.stdout.readline() == "ready\n"
            time.sleep(delay)
            assert child.poll() is None, "the child stopped by itself"
        finally:
            child.kill()
        return len(child.stdout.read().split())


def run(folder, kills, seed=0, import_size=IMPORT_SIZE, longest_delay=1.0):
    """Raises AssertionError at the first lost or partial action. Returns counts of what happened."""
    draw, tally = random.Random(seed), Counter()
    for kill in range(kills):
        if kill % KILLS_A_FILE == 0:
            path, run_seed = Path(folder) / f"{kill}.fleet", f"{seed}-{kill}"
            FleetFile.create(path).close()
            expected, step, logged = Fleet(), 0, Counter()
        confirmed = kill_once(path, run_seed, step, import_size, draw.uniform(0, longest_delay))
        tally.update({"kills": 1, "confirmed actions": confirmed})
        tally["kills inside a transaction"] += journal_of(path).exists()
        seen_by_reader = read_fleet(path) if kill % 2 else None
        with FleetFile.open(path) as file:
            assert not file.read_only_reason, "the lock outlived its process"
            for number in range(step, step + confirmed + 1):
                # The last was under way at the kill, so it may be there whole or not at all.
                if number == step + confirmed and file.fleet == expected:
                    break
                edit = action(run_seed, number, expected, import_size)
                expected = expected.changed(edit.changes)
                logged[edit.label] = len(edit.changes)
                tally["imports saved"] += edit.label.startswith("Import")
            step = len(logged)
            assert file.fleet == expected, f"kill {kill}: an action is lost or partial"
            assert seen_by_reader in (None, expected)
            if (kill + 1) % KILLS_A_FILE == 0 or kill + 1 == kills:
                assert Counter(entry.label for entry in file.history(limit=sys.maxsize)) == logged
                for backup in backups_of(path):
                    read_fleet(backup.path)
                    backup.path.unlink()
    return tally


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--child", nargs=4, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        path, seed, first, import_size = options.child
        save_until_killed(path, seed, int(first), int(import_size))
    with tempfile.TemporaryDirectory() as folder:
        for name, number in run(folder, options.kills, options.seed).items():
            print(f"{name}: {number:,}")
    print("No action was lost or partial.")


if __name__ == "__main__":
    main()
