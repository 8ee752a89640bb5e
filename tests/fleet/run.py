"""Many stations on one broker, under load and with faults. See docs/mqtt.md, "Many stations"."""

import argparse
import json
import random
import signal
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from latency import BUDGET, await_online, measure_latency
from rig import RELAYS, Broker, Client, Programs, Station

# The bridge refuses a command that may have waited longer, in seconds.
LATEST = 5.0
COMMANDS_A_SECOND = 100
# By station, board and relay: when each command was sent, and whether it said "on".
Commands = dict[tuple[Station, str, int], list[tuple[float, bool]]]


def run_load(
    programs: Programs, broker: Broker, stations: list[Station], seconds: int, seed: int
) -> Commands:
    """Kills a station every 3 s, stalls the first for 8 s, and kills the broker halfway."""
    dice = random.Random(seed)
    commands: Commands = {
        (station, board, relay): []
        for station in stations
        for board in station.cards
        for relay in range(RELAYS)
    }
    turns = dice.sample(list(commands), len(commands))
    # A relay's next command comes too late to be taken for the cause of a late switch.
    rate = min(COMMANDS_A_SECOND, int(len(turns) / (2 * LATEST)))
    client = Client(programs, broker.port, [])
    victim = stations[0]
    for second in range(seconds):
        if second in (2, 10):
            stations[0].program.send_signal(signal.SIGSTOP if second == 2 else signal.SIGCONT)
        if second % 3 == 0 and second + 1 < seconds:
            victim = dice.choice(stations[1:])
            victim.program.kill()
        elif second % 3 == 1:
            victim.program.wait()
            victim.start()
        if second == seconds // 2:
            client.close()
            broker.program.kill()
            programs.run_for(2)
            broker.start()
            client = Client(programs, broker.port, [])
        for index in range(second * rate, (second + 1) * rate):
            station, board, relay = turn = turns[index % len(turns)]
            turns_on = not station.cards[board].is_on[relay]
            commands[turn].append((time.monotonic(), turns_on))
            topic = f"{station.root}/set/{board}/relay/{relay + 1}"
            client.client.publish(topic, "on" if turns_on else "off")
            programs.run_for(1 / rate)
    client.close()
    return commands


def judge_switches(stations: list[Station], commands: Commands) -> list[str]:
    """Each switch of a relay needs a command of its own, to that very relay, shortly before."""
    faults, delays = [], []
    sent = sum(map(len, commands.values()))
    for station in stations:
        for board, card in station.cards.items():
            for when, relay, is_on in card.changes:
                asked = commands[station, board, relay]
                causes = [each for each in asked if each[1] == is_on and 0 < when - each[0] < LATEST]
                if causes:
                    asked.remove(causes[0])
                    delays.append(when - causes[0][0])
                else:
                    faults.append(f"Unasked or late: {station.root}/{board}/relay/{relay + 1}")
    print(
        f"{len(delays)} of {sent} commands switched their relay, the slowest after "
        f"{max(delays, default=0) * 1000:.0f} ms; {len(faults)} switches had no command."
    )
    return faults + (["Under half of the commands ran."] if len(delays) < sent / 2 else [])


def judge_retained(programs: Programs, broker: Broker, stations: list[Station]) -> list[str]:
    client = Client(programs, broker.port, ["#"])
    del client.heard["trip"]
    retained = {topic: text for topic, text in client.heard.items() if "/set/" not in topic}
    client.close()
    ids = Counter(
        json.loads(text)["unique_id"] for topic, text in retained.items() if topic.endswith("/config")
    )
    faults = [f"Two entities have the id {each}." for each, count in ids.items() if count > 1]
    if len({station.root for station in stations}) < len(stations):
        faults.append("Two stations have one node.")
    if "already connected" in broker.log.read_text():
        faults.append("The broker saw two clients with one id.")
    states = 0
    for station in stations:
        for board, card in station.cards.items():
            for relay, is_on in enumerate(card.is_on):
                topic = f"{station.root}/{board}/relay/{relay + 1}"
                state = json.loads(retained.get(topic, b"{}"))
                truth = ("on" if is_on else "off", "confirmed")
                if (state.get("value"), state.get("certainty")) == truth:
                    states += 1
                else:
                    faults.append(f"{topic} is {truth[0]}, but retained as {state}.")
    size = sum(len(topic) + len(text) for topic, text in retained.items())
    print(
        f"{states} retained relay states are true; {len(ids)} entities. Each station retains "
        f"{len(retained) // len(stations)} messages of {size // len(stations) // 1000} kB in all."
    )
    return faults


def run(programs: Programs, folder: Path, options: argparse.Namespace) -> list[str]:
    broker = Broker(programs, folder)
    stations = [
        Station(programs, folder / str(number), options.boards, broker)
        for number in range(options.stations)
    ]

    def settle() -> None:
        await_online(programs, broker, stations)
        programs.run_for(LATEST)

    settle()
    ours, floor = measure_latency(programs, broker, stations)
    print(f"Command to state: {ours:.2f} ms, floor {floor:.2f} ms: {ours / floor:.2f} ×, budget {BUDGET}.")
    faults = ["The budget is missed."] if ours > BUDGET * floor else []
    for station in stations:
        station.cards["board-1"].changes.clear()
    commands = run_load(programs, broker, stations, options.seconds, options.seed)
    settle()
    return faults + judge_switches(stations, commands) + judge_retained(programs, broker, stations)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/mqtt-fleet", description=__doc__)
    parser.add_argument("--stations", type=int, default=20, choices=range(2, 41), metavar="2..40")
    parser.add_argument("--boards", type=int, default=8, choices=range(1, 9), metavar="1..8")
    parser.add_argument("--seconds", type=int, default=60, choices=range(20, 601), metavar="20..600")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    programs = Programs()
    with tempfile.TemporaryDirectory() as folder:
        try:
            faults = run(programs, Path(folder), options)
        finally:
            programs.end()
    print("\n".join(faults[:20]) or "All holds.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
