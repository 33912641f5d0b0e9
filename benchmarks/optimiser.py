"""Optimises generated reducer shafts, and checks that none comes out heavier than its default.

python -m benchmarks.optimiser [--count 200] [--seed 1] [--free-steel] [--free-hardening]
"""

import argparse
import gc
import sys
import time
from itertools import islice
from random import Random
from statistics import mean, median

from calc.projects.lightest import optimise, shaft_mass
from calc.registry import solve
from calc.variants import variants


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--free-steel", action="store_true")
    parser.add_argument("--free-hardening", action="store_true")
    options = parser.parse_args()

    seconds, savings, faults = [], [], 0
    for case in islice(variants("reducer-shaft", {}, Random(options.seed)), options.count):
        gc.collect()  # what drawing the variant has left
        start = time.process_time()
        optimum = optimise(
            case, free_steel=options.free_steel, free_hardening=options.free_hardening
        )
        seconds.append(time.process_time() - start)
        after = solve(optimum.after)
        savings.append(1 - shaft_mass(after) / shaft_mass(solve(case)))
        if savings[-1] < 0 or after.sheet.values["failed"] or not optimum.is_complete:
            faults += 1
            print("heavier, unsound or cut short:", case.to_json())

    print(f"{len(seconds)} variants: {faults} heavier, unsound or cut short")
    print(f"lighter: {sum(saving > 0 for saving in savings)}")
    print(f"saving: mean {mean(savings):.1%}, largest {max(savings):.1%}")
    print(f"CPU time: median {median(seconds):.2f} s, worst {max(seconds):.2f} s")
    print(f"over 2 s: {sum(taken > 2 for taken in seconds)}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
