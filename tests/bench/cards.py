"""K8090 cards on pseudo-terminals, which answer in 4 ms and note the time of all that they see.

They share no code with Relaydeck, and run in a process of their own."""

import multiprocessing
import os
import select
import time
import tty
from collections import deque
from multiprocessing.connection import Connection
from typing import NamedTuple

LATENCY = 0.004
ON, OFF, TOGGLE, STATUS = 0x11, 0x12, 0x14, 0x18
SWITCHES = (ON, OFF, TOGGLE)
# Beside the commands, a note can say that a card told of a change.
REPORTED = -1


class Note(NamedTuple):
    time: float
    card: int
    command: int


def frame(command: int, mask: int = 0, high: int = 0, low: int = 0) -> bytes:
    start = bytes([4, command, mask, high, low])
    return start + bytes([-sum(start) & 0xFF, 0x0F])


class Card:
    def __init__(self) -> None:
        # The second stays open, so that the first never hangs up.
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.relays = 0
        self.received = b""

    def switch_to(self, relays: int) -> bytes:
        before, self.relays = self.relays, relays
        return frame(0x51, before, relays) if relays != before else b""

    def answer(self, command: int, mask: int) -> bytes:
        if command in SWITCHES:
            relays = self.relays
            return self.switch_to(
                {ON: relays | mask, OFF: relays & ~mask, TOGGLE: relays ^ mask}[command]
            )
        if command == 0x44:
            return b"".join(frame(0x44, 1 << bit, 0, 5) for bit in range(8) if mask >> bit & 1)
        return {
            STATUS: frame(0x51, self.relays, self.relays),
            0x22: frame(0x22, 0, 0xFF),
            0x70: frame(0x70),
            0x71: frame(0x71, 0, 0x10, 6),
        }[command]


def serve(count: int, orders: Connection) -> None:
    cards = [Card() for _ in range(count)]
    numbers = {card.master: number for number, card in enumerate(cards)}
    ports = [os.ttyname(card.slave) for card in cards]
    poller = select.epoll()
    for descriptor in [*numbers, orders.fileno()]:
        poller.register(descriptor, select.EPOLLIN)
    orders.send(ports)
    notes: list[Note] = []
    replies: deque[tuple[float, int, bytes]] = deque()
    while True:
        # Unlike epoll, select can wait for less than a millisecond.
        select.select([poller], [], [], max(0, replies[0][0] - time.monotonic()) if replies else None)
        now = time.monotonic()
        while replies and replies[0][0] <= now:
            os.write(*replies.popleft()[1:])
        for descriptor, _ in poller.poll(0):
            if descriptor in numbers:
                card = cards[numbers[descriptor]]
                card.received += os.read(descriptor, 4096)
                while len(card.received) >= 7:
                    (_, command, mask), card.received = card.received[:3], card.received[7:]
                    notes.append(Note(now, numbers[descriptor], command))
                    replies.append((now + LATENCY, descriptor, card.answer(command, mask)))
            else:
                if (relays := orders.recv()) is not None:
                    while replies:  # An older answer must not follow the report.
                        os.write(*replies.popleft()[1:])
                    for number, card in enumerate(cards):
                        notes.append(Note(time.monotonic(), number, REPORTED))
                        os.write(card.master, card.switch_to(relays))
                orders.send((notes, [card.relays for card in cards]))
                notes = []


class Cards:
    def __init__(self, count: int = 1) -> None:
        self.orders, theirs = multiprocessing.Pipe()
        self.process = multiprocessing.Process(target=serve, args=(count, theirs), daemon=True)
        self.process.start()
        self.ports: list[str] = self.orders.recv()
        self.relays: list[int] = []

    def __enter__(self) -> "Cards":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.join()

    def take_notes(self, pressed: int | None = None) -> list[Note]:
        """Since the last call. With `pressed`, buttons first bring the relays to that mask."""
        self.orders.send(pressed)
        notes, self.relays = self.orders.recv()
        return notes

    def boards(self, count: int | None = None) -> list[dict[str, object]]:
        """As a workspace lists them."""
        return [
            {"name": f"Card{number}", "type": "k8090", "port": port}
            for number, port in enumerate(self.ports[:count])
        ]
