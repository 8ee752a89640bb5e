"""A heated greenhouse on simulated boards, with a made-up past in its history."""

import json
import math
import random
import sqlite3
import time
from contextlib import closing
from pathlib import Path
from typing import Iterator

from desktop import BIN, Desktop, Simulator, soon

REGISTERS = "input 1 signed x0.1 in °C from -40 to 80; input 2 x0.1 in % from 0 to 100"
Row = tuple[int, str, str, int, str, str, str]


def past(days: int, now: int) -> Iterator[Row]:
    """A step a minute. The sensor is away for half an hour of the last night."""
    chance = random.Random(1)
    air, heats, lit = 20.0, False, False
    start = now - days * 86400
    yield start * 1000, "Relays", "input", 3, "off", "connect", ""
    for number in (1, 2):
        yield start * 1000, "Relays", "relay", number, "off", "connect", ""
    for second in range(start, now, 60):
        clock, at = time.localtime(second), second * 1000
        sun = math.sin((clock.tm_hour + clock.tm_min / 60 - 8) * math.pi / 12)
        outside = 15 + 8 * sun + 3 * math.sin(second / 100_000)
        air += (outside - air) / 420 + 0.085 * heats + chance.uniform(-0.015, 0.015)
        if heats != (heats := air < (22 if heats else 18)):
            yield at, "Relays", "relay", 1, "on" if heats else "off", "controller", "Warm"
        if lit != (lit := 6 <= clock.tm_hour < 20):
            yield at, "Relays", "relay", 2, "on" if lit else "off", "rule", "Daylight"
        if lit and chance.random() < 0.004:
            yield at, "Relays", "input", 3, "on", "button", ""
            yield at + chance.randint(4_000, 50_000), "Relays", "input", 3, "off", "button", ""
        away = now - second < 86400 and clock.tm_hour == 1 and 6 <= clock.tm_min <= 36
        if away and clock.tm_min in (6, 36):
            state, reason = ("offline", "Sensor does not answer.") if clock.tm_min == 6 else ("online", "")
            yield at, "Sensor", "link", 0, state, "unknown", reason
        if not away or clock.tm_min == 36:
            yield at, "Sensor", "analog-in", 1, f"{air:.1f} °C", "unknown", ""
            yield at, "Sensor", "analog-in", 2, f"{88 - 2 * air + chance.uniform(-0.3, 0.3):.1f} %", "unknown", ""


def greenhouse(desktop: Desktop, days: int) -> Path:
    """Starts the simulators, and returns the workspace."""
    relays, port = Simulator(desktop, "k8090"), desktop.home / "sensor"
    sensor = desktop.start(BIN / "relaydeck-sim", "modbus", "--option", f"registers={REGISTERS}", "--link", port,
                           log_name="sensor")
    soon("the sensor's port", port.exists)
    rows = list(past(days, int(time.time())))
    for number in (1, 2):
        value = next(row[4] for row in reversed(rows) if row[2:4] == ("analog-in", number))
        print(f"analog {number} {value.split()[0]}", file=sensor.stdin, flush=True)
    workspace = desktop.home / "greenhouse.json"
    workspace.write_text(json.dumps({
        "version": 3,
        "boards": [{"name": "Relays", "type": "k8090", "port": str(relays.port),
                    "relays": {"1": {"name": "Heater"}, "2": {"name": "Lights"}}, "inputs": {"3": {"name": "Door"}}},
                   {"name": "Sensor", "type": "modbus", "port": str(port), "options": {"registers": REGISTERS},
                    "analogInputs": {"1": {"name": "Air"}, "2": {"name": "Humidity"}}}],
        "controllers": [{"name": "Warm", "relays": "Heater", "while": ["analog Air below 18°C until 22°C"]}],
        "charts": [{"name": "Greenhouse climate", "shading": ["relays:relays/1"],
                    "channels": ["analogInputs:sensor/1", "analogInputs:sensor/2", "relays:relays/1",
                                 "relays:relays/2", "inputs:relays/3"]}]}))
    schema = (Path(__file__).parents[1] / "samples/history-1.sql").read_text().splitlines()
    with closing(sqlite3.connect(workspace.with_suffix(".history.sqlite"))) as history, history:
        for statement in schema:
            if not statement.startswith("INSERT"):
                history.execute(statement)
        history.executemany("INSERT INTO events (time, board, kind, number, value, cause, detail) "
                            "VALUES (?, ?, ?, ?, ?, ?, ?)", rows)
        for kind, names in (("relay", ("Heater", "Lights")), ("input", ("", "", "Door")), ("analog-in", ("Air", "Humidity"))):
            for number, name in enumerate(names, 1):
                history.execute("UPDATE events SET name = ? WHERE kind = ? AND number = ?", (name, kind, number))
    return workspace
