"""Replay measured crack growth and wear, and count the intervals that came too late.

    python -m tests.benchmarks.real_data FOLDER

One specimen is left out and five others, drawn at random, are known in full. At each of its
readings after the start, it gets an interval from those five and its own readings so far.
"""

import argparse
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from inspector_gui.core import wiener
from inspector_gui.core.estimation import estimate
from inspector_gui.core.growth import Increments, Step
from inspector_gui.core.life import AgeForecast
from inspector_gui.core.lifetimes import Lifetimes
from inspector_gui.core.risk import own_intervals

KNOWN, STATED, FAR_TAIL, MOST_LATE = 5, 0.05, 0.001, 0.07


@dataclass(frozen=True)
class Replay:
    name: str
    specimens: list  # Each an array of (age, size) rows.
    lives: list  # The true age at the limit.
    limit: float
    is_crack: bool
    least_used: float | None  # The target, where there is one.


def _specimens(path):
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    return [table[table[:, 0] == unit, 1:] for unit in np.unique(table[:, 0])]


def _age_at(readings, limit):
    reached = np.flatnonzero(readings[:, 1] >= limit)[0]
    ages, sizes = readings[reached - 1 : reached + 1].T
    return np.interp(limit, sizes, ages)


def _read_every(readings, span):
    ages = np.append(np.arange(0, readings[-1, 0], span), readings[-1, 0])
    return np.column_stack([ages, np.interp(ages, *readings.T)])


def replays(folder):
    def replay(name, records, limit, is_crack, least_used, seen=None):
        return Replay(name, seen or records, [_age_at(each, limit) for each in records], limit, is_crack, least_used)

    virkler = _specimens(folder / "virkler_crack_growth.csv")
    sparse = [_read_every(each, 30_000) for each in virkler]
    return [
        replay("Virkler", virkler, 49.8, True, 0.85, sparse),
        replay("Alloy A", _specimens(folder / "alloy_a_crack_growth.csv"), 1.27, True, 0.75),
        replay("GaAs laser", _specimens(folder / "gaas_laser.csv"), 6.0, False, 0.63),
        replay("Virkler, no last reading", virkler, 49.8, True, None, [each[:-1] for each in sparse]),
    ]


def _intervals(replay, histories):
    """For the first history: the shared model's interval, own rate's, and own rate's in the far tail."""
    steps = [
        Step(path, readings[row, 0] - readings[row - 1, 0], readings[row - 1, 1], readings[row, 1])
        for path, readings in enumerate(histories)
        for row in range(1, len(readings))
    ]
    data, sizes = Increments.of(steps, np.ones(len(histories))), histories[0][:, 1]

    def forecast(belief):
        return wiener.WienerForecast.of(belief, sizes[-1:], replay.limit, data, np.array([0]))

    if replay.is_crack:
        rates = np.log(data.after / data.before) / data.span
        belief = estimate(Lifetimes.complete(rates[rates > 0]), "weibull").belief.explicit
        shared = AgeForecast(belief, np.zeros(1), np.log([replay.limit / sizes.max()]))
    else:
        shared = forecast(wiener.shared_belief(data))
    own = forecast(wiener.own_rate_belief(data, is_crack=replay.is_crack))
    return np.concatenate([own_intervals(shared, STATED), own_intervals(own, STATED), own_intervals(own, FAR_TAIL)])


def shares_of_life(replay, random):
    """One draw: a row for each reading, of each interval over the true remaining life."""
    rows = []
    for left_out, (readings, life) in enumerate(zip(replay.specimens, replay.lives, strict=True)):
        others = np.delete(np.arange(len(replay.specimens)), left_out)
        known = [replay.specimens[other] for other in random.choice(others, KNOWN, replace=False)]
        for row in np.flatnonzero((readings[:, 0] > 0) & (readings[:, 0] < life)):
            rows.append(_intervals(replay, [readings[: row + 1], *known]) / (life - readings[row, 0]))
    return np.array(rows)


def main():
    parser = argparse.ArgumentParser(description="Replay measured crack growth and wear.")
    parser.add_argument("folder", type=Path, help="holds the Virkler, Alloy A and laser files")
    parser.add_argument("--draws", type=int, default=10)
    arguments = parser.parse_args()
    print(f"Means of {arguments.draws} draws. Late: outlasted the true life. Used: median share of that life.")
    print(f"{'':<36}{'Shared, 5%':>16}{'Own rate, 5%':>16}{'Own rate, 0.1%: late':>22}")
    print(f"{'Data':<26}{'Intervals':>10}{'late    used':>16}{'late    used':>16}{'1 look':>11}{'2 looks':>11}")
    missed = False
    for replay in replays(arguments.folder):
        random = np.random.default_rng(1)
        shares = np.array([shares_of_life(replay, random) for _ in range(arguments.draws)])
        late, used = (shares > 1).mean(axis=(0, 1)), np.median(shares, axis=1).mean(axis=0)
        miss = replay.least_used is not None and (late[1] > MOST_LATE or used[1] < replay.least_used)
        missed |= miss
        print(
            f"{replay.name:<26}{shares.shape[1]:>10}{late[0]:>8.1%}{used[0]:>8.1%}{late[1]:>8.1%}{used[1]:>8.1%}"
            f"{late[2]:>11.2%}{(shares[..., 2] > 2).mean():>11.2%}{'  MISSED' if miss else ''}",
            flush=True,
        )
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
