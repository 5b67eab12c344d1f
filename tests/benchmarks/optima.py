"""Time each optimum on ordinary settings. Every one must take under a second.

python -m tests.benchmarks.optima
"""

import sys
import time
from functools import partial

import numpy as np

from inspector_gui.core.adaptive import AdaptivePlan
from inspector_gui.core.cost import POLICIES
from inspector_gui.core.hidden import HiddenUnit, best_plan
from inspector_gui.core.laws import make_law

SHAPES = {"exponential": None, "weibull": 2.5, "lognormal": 0.5, "gamma": 2.0, "extreme-value": 3.0}
ALLOWED_SECONDS = 1.0


def _cost_plan(policy, law):
    plan = policy(law, inspection_cost=20.0, downtime_cost=1.0)
    return plan.expected_cost, plan.times_after(0.0, 10)


def _hidden_plan(law):
    return best_plan(HiddenUnit(law, 0.6, 0.05, 0.1, 20.0, 30.0, 200.0, 150.0, (20.0, 40.0, 80.0), 2.0, 1.0, 8.0, 8.0))


def _best_interval(unknown, law):
    value = float(getattr(law, unknown))
    return AdaptivePlan(law, unknown, value / 3, value * 3).best_interval(value)


def _median_seconds(task, family):
    seconds = []
    for scale in (999.0, 1000.0, 1001.0):  # A new law each time, so that no cache answers.
        start = time.perf_counter()
        task(make_law(family, SHAPES[family], scale))
        seconds.append(time.perf_counter() - start)
    return np.median(seconds)


def main():
    tasks = {f"cost, {name}": partial(_cost_plan, policy) for name, policy in POLICIES.items()}
    tasks["hidden, T and N"] = _hidden_plan
    tasks |= {f"adaptive, {unknown} unknown": partial(_best_interval, unknown) for unknown in ("scale", "shape")}
    print(f"{'Milliseconds':<26}" + "".join(f"{family:>15}" for family in SHAPES))
    slowest = 0.0
    for name, task in tasks.items():
        seconds = [_median_seconds(task, family) for family in SHAPES]
        slowest = max(slowest, *seconds)
        print(f"{name:<26}" + "".join(f"{1000 * each:>15.1f}" for each in seconds))
    return int(slowest > ALLOWED_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
