"""Run the alarm study on Huang's set-up, and compare it with an independent simulation of 4,000 runs.

python -m tests.benchmarks.threshold [RUNS]
"""

import sys

import numpy as np
from scipy import stats

from inspector_gui.core.alarm import Procedure, simulate

HUANG = Procedure(5.0, 3.0, 100.0, 0.5, 10.0, 0.2, "average", predictive=False, parts=10, inspections=8)
# By alarm: the mean interval, repairs and replacements per unit of time, and the percentage past the limit.
REFERENCE = {
    50.0: (13.31, 0.345, 0.349, 29),
    60.0: (12.80, 0.303, 0.336, 31),
    70.0: (12.15, 0.214, 0.342, 31),
    80.0: (11.50, 0.127, 0.352, 34),
}
REFERENCE_RUNS, ROUNDING = 4000, np.array([0.005, 0.0005, 0.0005, 0.5])


def measure(alarm, runs):
    """The four means, and their standard errors."""
    tally = np.array(simulate(HUANG, alarm, runs, np.random.default_rng(1))) * [[1], [1], [1], [100]]
    return tally.mean(axis=1), stats.sem(tally, axis=1)


def agrees(alarm, means, errors, runs):
    """Within three standard errors of the difference, and the reference's rounding."""
    return bool(np.all(np.abs(means - REFERENCE[alarm]) <= 3 * errors * np.sqrt(1 + runs / REFERENCE_RUNS) + ROUNDING))


def main(runs=4000):
    print(f"Means of {runs:,} runs ± standard error (reference)")
    print(
        f"{'Alarm':<6}" + "".join(f"{name:>28}" for name in ("Interval", "Repairs", "Replacements", "% past the limit"))
    )
    missed = False
    for alarm, reference in REFERENCE.items():
        means, errors = measure(alarm, runs)
        miss = not agrees(alarm, means, errors, runs)
        missed |= miss
        cells = (
            f"{mean:.4f} ± {error:.4f} ({other})" for mean, error, other in zip(means, errors, reference, strict=True)
        )
        print(f"{alarm:<6.0f}" + "".join(f"{cell:>28}" for cell in cells) + "  MISSED" * miss)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
