"""How much the command line adds to the time that a board itself takes."""

import os
import re
import select
import tty

from cards import OFF, ON, OPENED, STATUS, SWITCHES, TOGGLE, Cards, frame
from processes import Running, new_workspace, time_of
from table import ratio_row, row

ROUNDS = 41


def exchanges(*frames: bytes) -> str:
    """For bare-loop. The query of all delays has eight answers."""
    return ",".join(f"{each.hex()}:{56 if each[1] == 0x44 else 7}" for each in frames)


def measure_switching(cards: Cards, naming: list[str]) -> None:
    """From the first switch to the 21st, at the card: the 20 between have been confirmed."""

    def span_of(program: str, *arguments: object) -> float:
        time_of(program, *arguments)
        times = [note.time for note in cards.take_notes() if note.command in SWITCHES]
        return (times[20] - times[0]) * 1000

    script = new_workspace([]).with_name("script")
    script.write_text("on 1\noff 1\n" * 11)
    bare = exchanges(*[frame(ON, 1), frame(OFF, 1)] * 11)
    ours, floor = [], []
    for _ in range(ROUNDS):
        floor.append(span_of("bare-loop", bare, *cards.ports))
        ours.append(span_of("relaydeck-cli", *naming, "run", script))
    ratio_row("20 confirmed K8090 switches, one after another", ours, floor, 1.03)


def measure_opening(cards: Cards, naming: list[str]) -> None:
    """From the opening of the terminal to the program's first line of output."""

    def span_of(program: str, *arguments: object) -> float:
        with Running(program, *arguments) as running:
            printed, _ = running.await_line(lambda line: line != "ended")
            running.process.wait()
        opened = min(note.time for note in cards.take_notes() if note.command == OPENED)
        return (printed - opened) * 1000

    bare = exchanges(frame(STATUS), frame(0x22), frame(0x70), frame(0x71), frame(0x44, 0xFF))
    ours, floor = [], []
    for _ in range(ROUNDS):
        floor.append(span_of("bare-loop", bare, *cards.ports))
        ours.append(span_of("relaydeck-cli", *naming, "status"))
    ratio_row("Open port to complete K8090 state", ours, floor, 1.15)


def measure_toggling(cards: Cards, naming: list[str]) -> None:
    workspace = new_workspace(cards.boards())
    bare = exchanges(frame(STATUS), frame(TOGGLE, 1))
    floor, without, within = [], [], []
    for _ in range(3 * ROUNDS):
        floor.append(time_of("bare-loop", bare, *cards.ports))
        without.append(time_of("relaydeck-cli", *naming, "toggle", 1))
        within.append(time_of("relaydeck-cli", "--workspace", workspace, "toggle", 1))
    ratio_row("`relaydeck-cli toggle 1`, whole process, with `--port`", without, floor, 1.35)
    ratio_row("`relaydeck-cli toggle 1`, whole process, with a workspace", within, floor, 1.35)


def count_frames() -> None:
    """The frames that begin with the board's command for writing relays, as a tap sees them."""
    counts = {}
    for board, prefix, flags, start in [
        ("k8090", "", [], "04 11"),
        ("relay55", "", [], "55 01 1[1-5]"),
        ("loxone-extension", "slcan:", ["--master", "--address", "01FF0A00"], b"T11FF0A00860".hex(" ")),
    ]:
        counts[board] = frames_through_tap(board, prefix, flags, start)
    measured = ", ".join(f"{board}: {count}" for board, count in counts.items())
    row("Frames for eight relays in one command", measured, "1", set(counts.values()) == {1})


def frames_through_tap(board: str, prefix: str, flags: list[str], start: str) -> int:
    master, slave = os.openpty()
    tty.setraw(slave)
    sent = b""
    with Running("relaydeck-sim", board) as simulator:
        far = os.open(simulator.await_line(bool)[1], os.O_RDWR | os.O_NOCTTY)
        tty.setraw(far)
        port = prefix + os.ttyname(slave)
        with Running("relaydeck-cli", "--type", board, "--port", port, *flags, "on", "1-8") as ours:
            while ours.process.poll() is None:
                for source in select.select([master, far], [], [], 0.05)[0]:
                    data = os.read(source, 4096)
                    os.write(far if source == master else master, data)
                    sent += data if source == master else b""
        simulator.await_line(lambda line: line == "relay 8 on")
    for descriptor in (master, slave, far):
        os.close(descriptor)
    return len(re.findall(start, sent.hex(" ")))


def measure() -> None:
    with Cards() as cards:
        naming = ["--type", "k8090", "--port", cards.ports[0]]
        measure_switching(cards, naming)
        measure_opening(cards, naming)
        measure_toggling(cards, naming)
    count_frames()
