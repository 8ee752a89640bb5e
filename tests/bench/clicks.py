"""From a click to the wire, and from the wire to the screen."""

import signal
import subprocess
import time
from contextlib import ExitStack

from cards import REPORTED, SWITCHES, Cards
from processes import BIN, Running, Window, new_workspace
from table import p99, row

CLICKS = 500
TILE = "1 Relay 1"


def time_clicks(window: Window, cards: Cards, tile: str = TILE) -> float:
    """From the button's release, as it reaches Qt, to the frame at the card."""
    time.sleep(1)
    centre = window.order("where", tile)
    cards.take_notes()
    subprocess.run(["xdotool", "mousemove", *centre], check=True)
    click = "mousedown 1 sleep 0.012 mouseup 1 sleep 0.018".split()
    subprocess.run(["xdotool", *click * CLICKS], check=True)
    time.sleep(0.2)
    written = [note.time for note in cards.take_notes() if note.command in SWITCHES]
    released = window.take_times("released")
    if len(written) != CLICKS or len(released) != CLICKS:
        raise SystemExit(f"{len(released)} of {CLICKS} clicks made {len(written)} switches.")
    return p99([(end - start) * 1000 for start, end in zip(released, written)])


def time_reports(window: Window, cards: Cards, tile: str = TILE) -> float:
    times = []
    for count in range(CLICKS):
        sent = next(note.time for note in cards.take_notes(1 - count % 2) if note.command == REPORTED)
        times.append((window.await_paint(tile, after=sent) - sent) * 1000)
        time.sleep(0.015)
    return p99(times)


def measure_clicks(cards: Cards, floor: float, is_client: bool, is_troubled: bool) -> None:
    workspace = new_workspace(cards.boards())
    tally = workspace.with_name("stalls")
    slow = {"LD_PRELOAD": str(BIN / "libslow-disk.so"), "SLOW_DISK": str(tally)}
    with ExitStack() as programs:
        if is_client:
            station = programs.enter_context(
                Running("relaydeck-cli", "--workspace", workspace, "serve", **slow)
            )
            station.await_line(lambda line: "online" in line)
        window = programs.enter_context(Window("relaydeck", workspace, **slow))
        if is_troubled:
            time.sleep(1)
            watcher = programs.enter_context(
                Running("relaydeck-cli", "--workspace", workspace, "watch", "--frames")
            )
            watcher.await_line(lambda line: "online" in line)
            watcher.process.send_signal(signal.SIGSTOP)
            tally.touch()
        worst = time_clicks(window, cards)
        if is_troubled and not tally.read_bytes():
            raise SystemExit("The disk has never stalled.")
        tally.unlink(missing_ok=True)
    budget = 4 if is_client else 2
    work = "Click to first byte written" + ", as a client" * is_client
    work += ", while the disk stalls and a client does not read" * is_troubled
    row(work, f"p99 {worst:.2f} ms, floor {floor:.2f} ms", f"{budget} ms", worst <= budget)


def measure() -> None:
    with Cards() as cards:
        with Window("bare-window", "button", *cards.ports) as bare:
            click_floor, report_floor = time_clicks(bare, cards), time_reports(bare, cards)
        for is_troubled in (False, True):
            for is_client in (False, True):
                measure_clicks(cards, click_floor, is_client, is_troubled)
        with Window("relaydeck", new_workspace(cards.boards())) as window:
            time.sleep(1)
            worst = time_reports(window, cards)
    measured = f"p99 {worst:.2f} ms, floor {report_floor:.2f} ms"
    row("Last byte read to repainted tile", measured, "10 ms", worst <= 10)
