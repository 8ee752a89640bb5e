"""The window's start, its memory, and what idling costs."""

import time
from contextlib import ExitStack
from pathlib import Path

from cards import Cards
from processes import Running, Window, new_workspace
from table import ratio_row, row

ROUNDS = 21
EXTENSION = {"address": "01FF0A00", "role": "master"}


def measure_start_of(workspace: Path, place: str) -> None:
    times: dict[str, list[float]] = {"bare-window": [], "relaydeck": []}
    memories: dict[str, list[float]] = {"bare-window": [], "relaydeck": []}
    for _ in range(ROUNDS):
        for program in times:
            with Window(program, workspace) as window:
                times[program].append((window.first_paint - window.started) * 1000)
                time.sleep(0.8)
                memories[program].append(window.mebibytes())
    ratio_row("Start to first paint" + place, times["relaydeck"], times["bare-window"], 2.2)
    ratio_row("Idle memory" + place, memories["relaydeck"], memories["bare-window"], 1.8, "MiB")


def measure_start() -> None:
    with Cards() as cards:
        measure_start_of(new_workspace(cards.boards()), ", with one K8090")


def measure_idling() -> None:
    with ExitStack() as programs:
        boards: list[dict[str, object]] = []
        for board in ("k8090", "relay55", "bv4111", "loxone-extension"):
            port = programs.enter_context(Running("relaydeck-sim", board)).await_line(bool)[1]
            boards.append({"name": board, "type": board, "port": port})
        boards[-1] |= {"port": f"slcan:{port}", "options": EXTENSION}
        window = programs.enter_context(Window("relaydeck", new_workspace(boards)))
        bare = programs.enter_context(Window("bare-window"))
        time.sleep(5)
        window.take_times("painted")
        before = bare.seconds_run()
        load = window.load_during(lambda: time.sleep(30))
        floor = 100 * (bare.seconds_run() - before) / 30
        repaints = len(window.take_times("painted"))
    measured = f"{load:.2f} % of a core, floor {floor:.2f} %; {repaints} repaints"
    row("Idle, four boards online", measured, "0.5 %; no repaint", load < 0.5 and repaints == 0)
