"""An MQTT command, through a real broker."""

import os
from pathlib import Path

from latency import BUDGET, await_online, measure_latency
from rig import Broker, Programs, Station
from table import ratio_row


def measure() -> None:
    folder = Path(os.environ["XDG_DATA_HOME"])
    programs = Programs()
    try:
        broker = Broker(programs, folder)
        stations = [Station(programs, folder / "station", 1, broker)]
        await_online(programs, broker, stations)
        ours, floor = measure_latency(programs, broker, stations)
    finally:
        programs.end()
    ratio_row("MQTT command to published state", [ours], [floor], BUDGET)
