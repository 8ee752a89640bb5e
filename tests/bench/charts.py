"""A chart of a year against one of an hour."""

import sqlite3
import time
from contextlib import closing
from statistics import median

from processes import Window, cli, new_workspace
from table import row

READINGS = 365 * 8640
# The line below the chart says this once the history has answered.
HINT = "Point to read the values, click to set cursors, drag to pan, turn the wheel to zoom."


def time_to_paint(window: Window, span: str) -> float:
    window.order("press", "Live")
    time.sleep(0.4)
    start = time.monotonic()
    print("press", span, sep="\t", file=window.process.stdin, flush=True)
    painted = window.await_paint(HINT, start)
    time.sleep(0.1)
    return (painted - start) * 1000


def measure() -> None:
    """The history has a year of events and no summaries, as release 0.2 would leave it."""
    registers = "; ".join(f"input {number} x0.1 in °C from 0 to 80" for number in range(1, 5))
    workspace = new_workspace(
        [{"name": "Air", "type": "modbus", "port": "sim", "options": {"registers": registers}}],
        historyLimit="10 GB", keepHistoryDays=400,
        charts=[{"name": "Air", "channels": [f"analogInputs:air/{number}" for number in range(1, 5)]}])
    cli("--workspace", workspace, "status")
    path = workspace.with_suffix(".history.sqlite")
    with closing(sqlite3.connect(path)) as history, history:
        history.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; DELETE FROM events")
        history.execute(
            "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < ?) "
            "INSERT INTO events (time, board, kind, number, value, cause) "
            "SELECT ? + i * 2500, 'Air', 'analog-in', 1 + i % 4, "
            "printf('%.1f °C', 15 + 5 * (i % 4) + 4 * sin(i / 5500.0) + abs(random() % 3) / 10.0), 'unknown' FROM n",
            (4 * READINGS - 1, int(time.time() * 1000) - READINGS * 10_000))
    start = time.monotonic()
    cli("--workspace", workspace, "history", "--use", "--daily", "--since", "1h")
    print(f"Summarising {4 * READINGS:,} events, once, took {time.monotonic() - start:.0f} s.")

    with Window("relaydeck", workspace) as window:
        window.order("row", "Pages", "Charts")
        time.sleep(3)
        times = [(time_to_paint(window, "Hour"), time_to_paint(window, "Year")) for _ in range(15)]
    path.unlink()
    hour, year = (median(column) for column in zip(*times))
    measured = f"{year:.0f} ms, {year / hour:.2f} × the {hour:.0f} ms of an hour"
    row("A chart of a year, four gauges read every 10 s, to its first paint", measured, "2 ×", year <= 2 * hour)
