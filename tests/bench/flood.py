"""A CAN bus through slcan on a pseudo-terminal, with the window open."""

import os
import select
import sqlite3
import threading
import time
import tty
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

from processes import Window, new_workspace
from table import ratio_row, row

FULL_BUS = 950
EVENTS_TAB, FRAMES_TAB = 0, 1


def analog_frame(number: int) -> bytes:
    """Each moves the first analog input, and so is an event."""
    counts = 1 + number % 997
    return b"T01FF0A008A0%02X0000%02X000000\r" % (counts >> 8, counts & 0xFF)


def input_frame(number: int) -> bytes:
    """Each changes eight digital inputs."""
    return b"T01FF0A008D0000000%02X000000\r" % (0xFF * (number % 2))


class Adapter:
    """It accepts every command. As a real one does, it drops what the computer has no room for."""

    def __init__(self) -> None:
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        os.set_blocking(self.master, False)
        self.port = os.ttyname(self.slave)
        self.sent = self.dropped = 0
        self.writing = threading.Lock()
        threading.Thread(target=self.accept_commands, daemon=True).start()

    def accept_commands(self) -> None:
        while select.select([self.master], [], []):
            with suppress(BlockingIOError):
                self.write(b"\r" * os.read(self.master, 4096).count(b"\r"))

    def write(self, data: bytes) -> bytes:
        """Returns what had no room. A terminal also refuses a write while another is under way."""
        with self.writing, suppress(BlockingIOError):
            return data[os.write(self.master, data) :]
        return data

    def send(self, frame: Callable[[int], bytes], count: int, per_second: int) -> None:
        """What is due goes out each millisecond, as over USB."""
        first, start = self.sent, time.monotonic()
        while self.sent < first + count:
            time.sleep(0.001)
            due = first + min(count, int((time.monotonic() - start) * per_second))
            left = self.write(b"".join(map(frame, range(self.sent, due))))
            self.sent, self.dropped = due, self.dropped + left.count(b"\r")

    def pour(self, frame: bytes, count: int) -> None:
        """As fast as they are read."""
        for _ in range(count // 100):
            left = frame * 100
            while left and select.select([], [self.master], []):
                left = self.write(left)

    def workspace(self) -> Path:
        options = {"address": "01FF0A00", "role": "listen"}
        board = {"name": "Plant", "type": "loxone-extension", "options": options}
        return new_workspace([board | {"port": f"slcan:{self.port}"}])


def count_events(workspace: Path, condition: str) -> int:
    with closing(sqlite3.connect(workspace.with_suffix(".history.sqlite"))) as history:
        return history.execute(f"SELECT count(*) FROM events WHERE {condition}").fetchone()[0]


def load_of(window: Window, adapter: Adapter, rate: int) -> float:
    return window.load_during(lambda: adapter.send(analog_frame, 3 * rate, rate))


def measure_bus() -> None:
    adapter, bare_adapter = Adapter(), Adapter()
    workspace = adapter.workspace()
    ours, floor = [], []
    with Window("relaydeck", workspace) as window:
        time.sleep(1)
        window.order("tab", "Monitor", FRAMES_TAB)
        load_of(window, adapter, FULL_BUS)
        for _ in range(5):
            ours.append(load_of(window, adapter, FULL_BUS))
            with Window("bare-window", "count", bare_adapter.port) as bare:
                time.sleep(0.5)
                floor.append(load_of(bare, bare_adapter, FULL_BUS))
        tenfold = load_of(window, adapter, 10 * FULL_BUS)
        time.sleep(1)
    ratio_row("Full CAN bus, 950 frames/s, Frames open: share of a core", ours, floor, 3.5, "%")
    lost = adapter.sent - count_events(workspace, "kind = 'analog-in' AND number = 1")
    where = f", {adapter.dropped} in the adapter" if lost else ""
    measured = f"{lost} of {adapter.sent:,} lost{where}; {tenfold:.0f} % of a core"
    row("The same, and then at 10 × the rate", measured, "none lost", lost == 0)


def pour_row(work: str, window: Window, pour_a_quarter: Callable[[], object]) -> None:
    """After half of it every buffer has filled."""
    stalls, memories = [], []
    for _ in range(4):
        stalls.append(window.longest_stall(pour_a_quarter))
        memories.append(window.mebibytes())
    half, end = memories[1], memories[3]
    measured = f"{half:.0f} MiB halfway, {end:.0f} MiB at the end; longest stall {max(stalls)} ms"
    row(work, measured, "flat within 10 %; 50 ms", end <= 1.1 * half and max(stalls) <= 50)


def measure_pouring() -> None:
    adapter = Adapter()
    workspace = adapter.workspace()
    with Window("relaydeck", workspace) as window:
        time.sleep(1)
        pour_row("1,000,000 events", window, lambda: adapter.send(input_frame, 31_250, 3_000))
        time.sleep(2)
        if (recorded := count_events(workspace, "kind = 'input' AND number <= 8")) != 1_000_000:
            raise SystemExit(f"The history has {recorded} of the events.")

        def scroll_and_filter() -> None:
            for step in range(12):
                window.order("fill", "Filter", ["input", "nothing", "off"][step % 3])
                time.sleep(0.2)
                window.order("scroll", "Events", step / 11)

        stall = window.longest_stall(scroll_and_filter)
        row("Scrolling and filtering them", f"longest stall {stall} ms", "50 ms", stall <= 50)
        window.order("fill", "Filter", "")
        window.order("tab", "Monitor", FRAMES_TAB)
        pour_row("Then 10,000,000 frames", window, lambda: adapter.pour(input_frame(0), 2_500_000))
