"""The time from an MQTT command to its published state."""

import os
import time
import tty
from statistics import median

from rig import Broker, Card, Client, Programs, Station

BUDGET = 1.3


def await_online(programs: Programs, broker: Broker, stations: list[Station]) -> None:
    client = Client(programs, broker.port, ["relaydeck/+/status", "relaydeck/+/+/status"])
    topics = [
        f"{station.root}{board}/status"
        for station in stations
        for board in ["", *(f"/{name}" for name in station.cards)]
    ]
    if not programs.run_until(lambda: all(client.heard.get(t) == b"online" for t in topics), 90):
        raise SystemExit(f"Not online: {[t for t in topics if client.heard.get(t) != b'online']}")
    client.close()


def bare_exchange(port: int, turns_on: bool) -> float:
    start = time.monotonic()
    os.write(port, bytes.fromhex("04 11 01 00 00 ea 0f" if turns_on else "04 12 01 00 00 e9 0f"))
    missing = 7
    while missing:
        missing -= len(os.read(port, missing))
    return time.monotonic() - start


def measure_latency(
    programs: Programs, broker: Broker, stations: list[Station]
) -> tuple[float, float]:
    """The median in milliseconds, and its floor: two trips through the broker and a bare exchange."""
    client = Client(programs, broker.port, ["relaydeck/+/board-1/relay/1"])
    port = os.open(Card(programs).port, os.O_RDWR | os.O_NOCTTY)
    tty.setraw(port)
    ours, trips, exchanges = [], [], []
    for index, word in enumerate(["on", "off"] * 200):
        root = stations[index // 2 % len(stations)].root
        state = f'"value":"{word}"'.encode()
        programs.run_for(0.01)
        ours.append(
            client.await_answer(f"{root}/set/board-1/relay/1", word, f"{root}/board-1/relay/1", state)
        )
        programs.run_for(0.01)
        trips.append(client.await_answer("trip", word, "trip", word.encode()))
        exchanges.append(bare_exchange(port, word == "on"))
    client.close()
    programs.run_for(0.2)
    return median(ours) * 1000, (2 * median(trips) + median(exchanges)) * 1000
