"""How much the command line adds to the time that a board itself takes."""

import os
import re
import select
import shutil
import tty

from cards import OFF, ON, SWITCHES, Cards, frame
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
    ratio_row("20 confirmed K8090 switches, one after another", ours, floor, 1.07)


def measure_modbus_switch() -> None:
    """Whole processes. mbpoll makes one exchange; we read the write back, and alone also read first."""
    with Running("relaydeck-sim", "modbus", "--latency", "17ms") as simulator:
        port = simulator.await_line(bool)[1]
        workspace = new_workspace([{"name": "Bench", "type": "modbus", "port": port}])
        mbpoll = [shutil.which("mbpoll"), *"-m rtu -b 9600 -P none -1 -q -0 -t 0 -r 0".split(), port, 1]
        switch = ["relaydeck-cli", "--workspace", workspace, "on", 1]
        floor, alone = [], []
        for _ in range(ROUNDS):
            floor.append(time_of(*mbpoll))
            alone.append(time_of(*switch))
        with Running("relaydeck-cli", "--workspace", workspace, "serve") as serve:
            serve.await_line(lambda line: "online" in line)
            served = [time_of(*switch) for _ in range(ROUNDS)]
    ratio_row("One confirmed Modbus switch from a shell, with a station running", served, floor, 1.5)
    ratio_row("The same with none", alone, floor, 2.8)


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
    measure_modbus_switch()
    count_frames()
