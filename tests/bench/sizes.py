"""Files of the usual size, and of ten times that."""

import sqlite3
import subprocess
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from statistics import mean, median

from cards import Cards
from many import large_workspace
from processes import BIN, Window, cli, new_workspace
from table import row

SIMULATED = {"name": "Card0", "type": "k8090", "port": "sim"}


def with_history(boards: list[dict[str, object]], events: int) -> Path:
    """Relaydeck makes the file, and the rows follow docs/files.md."""
    workspace = new_workspace(boards, historyLimit="10 GB")
    cli("--workspace", workspace, "status")
    with closing(sqlite3.connect(workspace.with_suffix(".history.sqlite"))) as history, history:
        history.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
        history.execute(
            "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?) "
            "INSERT INTO events (time, board, kind, number, name, value, cause, detail) "
            "SELECT ? + i * 100, 'Card0', 'relay', 1 + i % 8, 'Pump', "
            "iif(i / 8 % 2, 'on', 'off'), 'button', '' FROM n",
            (events, int(time.time() * 1000) - events * 100),
        )
    return workspace


def measure_newest_events() -> None:
    """From the window's first paint to that of a list with rows."""

    def waits_for(events: int) -> float:
        workspace = with_history(cards.boards(), events)
        waits = []
        for _ in range(5):
            with Window("relaydeck", workspace) as window:
                waits.append((window.await_paint("Events") - window.first_paint) * 1000)
        workspace.with_suffix(".history.sqlite").unlink()
        return median(waits)

    with Cards() as cards:
        few, many = waits_for(100), waits_for(10_000_000)
    measured = f"{many:.0f} ms; {few:.0f} ms from a history of 100"
    row("Newest events on screen, from a history of 10,000,000", measured, "100 ms", many <= 100)


def checking(boards: int) -> list[object]:
    entries = [SIMULATED | {"name": f"Card{number}"} for number in range(boards)]
    return ["--workspace", large_workspace(entries, 4 * boards), "check"]


def editing(boards: int) -> list[object]:
    return [*checking(boards)[:2], "rename", "Card0/1", "Pump"]


def exporting(events: int) -> list[object]:
    return ["--workspace", with_history([SIMULATED], events), "history", "--since", "240h", "--csv"]


def decoding(frames: int) -> list[object]:
    capture = new_workspace([]).with_name("capture.log")
    capture.write_text("(1772366400.010000) can0 01FF0A00#A0E000006400EEE8 R\n" * frames)
    return ["decode", capture]


def running(lines: int) -> list[object]:
    """These lines are checked and run like any, but wait for no board."""
    script = new_workspace([]).with_name("script")
    script.write_text("assume off\n" * lines)
    return ["--type", "lcus", "--port", "sim", "run", script]


def cost_of(arguments: Callable[[], list[object]]) -> tuple[float, float]:
    """Milliseconds, and the most memory in MiB."""
    words = ["/usr/bin/time", "--format=%M", BIN / "relaydeck-cli", *map(str, arguments())]
    start = time.monotonic()
    ended = subprocess.run(words, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return (time.monotonic() - start) * 1000, int(ended.stderr.splitlines()[-1]) / 1024


def measure_growth() -> None:
    for work, job, usual in [
        ("`check` of 25 boards and 100 rules", checking, 25),
        ("`rename` in that workspace", editing, 25),
        ("`history --csv` of 50,000 events", exporting, 50_000),
        ("`decode` of 20,000 frames", decoding, 20_000),
        ("`run` of 2,000 lines", running, 2_000),
    ]:
        # Ten short runs last as long as one long one, so both meet the same spells of a slow machine.
        short, long = [], []
        for _ in range(3):
            short += [cost_of(lambda: job(usual)) for _ in range(5)]
            long += [cost_of(lambda: job(10 * usual))]
            short += [cost_of(lambda: job(usual)) for _ in range(5)]
        (time_one, memory_one), (time_ten, memory_ten) = (map(mean, zip(*runs)) for runs in (short, long))
        measured = f"{time_one:.0f} → {time_ten:.0f} ms, {memory_one:.0f} → {memory_ten:.0f} MiB"
        holds = time_ten <= 11 * time_one and memory_ten <= 11 * memory_one
        row(f"{work}, then of ten times that", measured, "11 ×", holds)
