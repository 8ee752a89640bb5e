"""Measures the shipped programs against their budgets, and fails on a miss. See docs/performance.md."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import bridge
import charts
import clicks
import flood
import many
import page
import queues
import sizes
import start
import table
import taps
import wire

GROUPS = {
    "wire": wire.measure,
    "taps": taps.measure,
    "meter": taps.measure_meter,
    "queues": queues.measure,
    "clicks": clicks.measure,
    "start": start.measure_start,
    "idling": start.measure_idling,
    "page": page.measure,
    "bus": flood.measure_bus,
    "pouring": flood.measure_pouring,
    "history": sizes.measure_newest_events,
    "charts": charts.measure,
    "boards": many.measure_boards,
    "rules": many.measure_rules,
    "growth": sizes.measure_growth,
    "mqtt": bridge.measure,
}


def processor_ticks() -> tuple[int, int]:
    """Since boot: the ticks that a hypervisor gave to other machines, and the busy ticks."""
    user, nice, system, _, _, irq, softirq, steal = map(int, Path("/proc/stat").read_text().split()[1:9])
    return steal, user + nice + system + irq + softirq


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    chosen = parser.parse_args().groups or GROUPS
    if unknown := set(chosen) - set(GROUPS):
        parser.error(f"there is no group {min(unknown)}: see --help")
    before = processor_ticks()
    with tempfile.TemporaryDirectory() as home:
        os.environ.update({f"XDG_{name}": home for name in ("CONFIG_HOME", "DATA_HOME", "RUNTIME_DIR")})
        for name in chosen:
            GROUPS[name]()
    stolen, run = (now - then for now, then in zip(processor_ticks(), before))
    print(f"Steal time: {stolen / (stolen + run):.0%} of the processor time that was wanted.")
    print(f"Budgets missed: {len(table.misses)}." if table.misses else "All budgets hold.")
    return 1 if table.misses else 0


if __name__ == "__main__":
    sys.exit(main())
