"""How quickly a Modbus input is seen, on a line that takes as long as 9600 baud do."""

import json
import os
import random
import select
import struct
import threading
import time
import tty
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from processes import Running, new_workspace
from table import ratio_row, row

CHARACTER = 10 / 9600
# The silence that ends a frame, in characters.
GAP = 3.5
READ_COILS, READ_INPUTS, READ_REGISTERS, WRITE_COIL = 1, 2, 4, 5
TAPS = 100


def with_crc(frame: bytes) -> bytes:
    crc = 0xFFFF
    for byte in frame:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return frame + struct.pack("<H", crc)


class SlowBoard:
    """Eight coils and eight inputs. It answers as soon as the wire would let it."""

    def __init__(self) -> None:
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.inputs = self.coils = self.switches = 0
        self.is_open = True
        self.register_reads: list[int] = []

    def answer_to(self, request: bytes) -> bytes:
        function, address, value = struct.unpack(">BHH", request[1:6])
        if function in (READ_COILS, READ_INPUTS):
            return request[:2] + bytes([1, self.coils if function == READ_COILS else self.inputs])
        if function == READ_REGISTERS:
            self.register_reads.append(value)
            return request[:2] + bytes([2 * value]) + bytes(2 * value)
        if function != WRITE_COIL:
            return bytes([request[0], function | 0x80, 1])
        self.coils = self.coils & ~(1 << address) | bool(value) << address
        self.switches += 1
        return request[:6]

    def serve(self) -> None:
        while self.is_open:
            if select.select([self.master], [], [], 0.1)[0]:
                request = os.read(self.master, 256)
                time.sleep((len(request) + GAP) * CHARACTER)
                answer = with_crc(self.answer_to(request))
                time.sleep(len(answer) * CHARACTER)
                os.write(self.master, answer)


@contextmanager
def listening(*rules: tuple[str, str]) -> Iterator[tuple[SlowBoard, Running]]:
    board = SlowBoard()
    thread = threading.Thread(target=board.serve)
    thread.start()
    workspace = new_workspace(
        [{"name": "Door", "type": "modbus", "port": os.ttyname(board.slave), "options": {"inputs": "8"}}],
        rules=[{"name": when, "when": f"input 1 {when}", "script": script} for when, script in rules],
    )
    try:
        with Running("relaydeck-cli", "--workspace", workspace, "serve") as serve:
            serve.await_line(lambda line: "online" in line)
            with Running("relaydeck-cli", "--workspace", workspace, "watch", "--json") as watch:
                time.sleep(1)
                yield board, watch
    finally:
        board.is_open = False
        thread.join()
        os.close(board.master)
        os.close(board.slave)


def is_switch(line: str) -> bool:
    return '"kind":"relay"' in line and '"cause":"rule"' in line


def wire_time_of(reads: list[int]) -> float:
    """In milliseconds, for reads of so many registers each."""
    return sum(8 + 5 + 2 * count + 2 * GAP for count in reads) * CHARACTER * 1000


def fewest_reads(addresses: list[int], longest: int, gap: int) -> list[int]:
    """Of floats at these rising addresses, by trying every way to cut them up."""
    best: list[list[int]] = [[]]
    for last in range(len(addresses)):
        ways = []
        for first in range(last + 1):
            run = addresses[first:last + 1]
            if run[-1] + 2 - run[0] <= longest and all(two - one - 2 <= gap for one, two in zip(run, run[1:])):
                ways.append(best[first] + [run[-1] + 2 - run[0]])
        best.append(min(ways, key=lambda reads: (len(reads), sum(reads))))
    return best[-1]


def measure_meter() -> None:
    device = json.loads((Path(__file__).parents[2] / "resources/devices/sdm630.json").read_text())
    addresses = sorted(int(point["address"], 16) for point in device["points"])
    floor = fewest_reads(addresses, device["longest-read"], device["longest-gap"])
    board = SlowBoard()
    threading.Thread(target=board.serve, daemon=True).start()
    workspace = new_workspace([{"name": "Meter", "type": "modbus", "port": os.ttyname(board.slave), "options": {"device": "sdm630"}}])
    with Running("relaydeck-cli", "--workspace", workspace, "serve"):
        time.sleep(3)
        board.register_reads.clear()
        time.sleep(5.5)  # One poll.
    board.is_open = False
    if not board.register_reads:
        raise SystemExit("The meter was not read.")
    ratio_row(f"One reading of an SDM630 on the wire, in {len(board.register_reads)} requests",
              [wire_time_of(board.register_reads)], [wire_time_of(floor)], 1.1)


def measure() -> None:
    pauses = random.Random(1)
    with listening(("pressed", "toggle 1")) as (board, _):
        for _ in range(TAPS):
            board.inputs = 1
            time.sleep(0.06)
            board.inputs = 0
            time.sleep(pauses.uniform(0.25, 0.35))
    seen = board.switches
    row("Taps of 60 ms on a Modbus input, at 9600 baud", f"{seen} of {TAPS} seen", "all", seen == TAPS)

    times = []
    with listening(("on", "on 1"), ("off", "off 1")) as (board, watch):
        for state in ["on", "off"] * (TAPS // 2):
            time.sleep(pauses.uniform(0.1, 0.2))
            start = time.monotonic()
            board.inputs = int(state == "on")
            confirmed, _ = watch.await_line(is_switch)
            times.append((confirmed - start) * 1000)
    # A poll, the write and its read-back: each a request, an answer and their two silences.
    wire = sum(8 + answer + 2 * GAP for answer in (6, 8, 6)) * CHARACTER * 1000
    ratio_row(f"That input to its confirmed relay (at worst {max(times):.0f} ms)", times, [wire], 1.5)
