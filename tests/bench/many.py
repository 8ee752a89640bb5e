"""Many boards, each on a port of its own, and many rules."""

import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from cards import OFF, Cards, frame
from processes import Running, Window, cli, new_workspace, time_of, wait_until
from table import ratio_row, row
from wire import exchanges

WEEK_TAB = 5
# No rule is to fire while it is being measured.
FAR_FROM_NOW = time.strftime("%H:%M", time.localtime(time.time() + 12 * 3600))
TRIGGERS = ["input {}/1 on", f"at {FAR_FROM_NOW} weekdays", "at sunset", "relay {}/8 on for 5min"]


def large_workspace(boards: list[dict[str, object]], rules: int) -> Path:
    """With an interlock for each board."""
    names = [board["name"] for board in boards]
    return new_workspace(
        boards,
        location={"latitude": 50.9, "longitude": 4.4},
        interlocks=[{"name": f"Blind of {name}", "relays": f"{name}/3, 4"} for name in names],
        rules=[
            {
                "name": f"Rule {number}",
                "when": TRIGGERS[number % 4].format(name := names[number % len(names)]),
                "script": f"pulse {name}/{number % 2 + 1} {number + 1}s\nwait 1min\noff {name}/8",
            }
            for number in range(rules)
        ],
    )


def await_all_read(cards: Cards, count: int) -> None:
    """Until each card has been asked for its delays, which a station reads last."""
    read: set[int] = set()

    def are_all_read() -> bool:
        read.update(note.card for note in cards.take_notes() if note.command == 0x44)
        return len(read) == count

    wait_until("all cards to be read", are_all_read)


def measure_all_off(cards: Cards) -> None:
    def timed(work: Callable[[], float]) -> float:
        cards.take_notes(pressed=0b11)
        time.sleep(0.5)
        milliseconds = work()
        cards.take_notes()
        if any(cards.relays):
            raise SystemExit("All off has left a relay on.")
        return milliseconds

    workspace = large_workspace(cards.boards(), 1000)
    bare = exchanges(frame(OFF, 0xFF))
    floor = [timed(lambda: time_of("bare-loop", bare, *cards.ports)) for _ in range(11)]
    all_off = ["relaydeck-cli", "--workspace", workspace, "all-off"]
    alone = timed(lambda: time_of(*all_off))
    with Running("relaydeck-cli", "--workspace", workspace, "serve"):
        await_all_read(cards, len(cards.ports))
        ours = [timed(lambda: time_of(*all_off)) for _ in range(11)]
    work = f"All off: 256 boards, 256 interlocks, 1,000 rules ({alone / 1000:.1f} s with no station)"
    ratio_row(work, ours, floor, 2.5)


def costs_of(cards: Cards, count: int) -> tuple[float, float, float]:
    """Processor time to come online in ms, memory in KiB, and idling in µs of each second."""
    cards.take_notes()
    with Window("relaydeck", new_workspace(cards.boards(count))) as window:
        await_all_read(cards, count)
        time.sleep(1.5)
        start, memory = window.seconds_run() * 1000, window.mebibytes() * 1024
        return start, memory, window.load_during(lambda: time.sleep(4)) * 1e4


def measure_one_more_board(cards: Cards) -> None:
    """Differences, so that the fixed cost counts for no board. Rounds that overlap are a tie."""
    rounds = [{count: costs_of(cards, count) for count in (1, 16, 256)} for _ in range(4)]
    for index, (cost, unit) in enumerate([("start", "ms"), ("memory", "KiB"), ("idling", "µs/s")]):
        few = [(each[16][index] - each[1][index]) / 15 for each in rounds]
        many = [(each[256][index] - each[16][index]) / 240 for each in rounds]
        row(
            f"One more board, from 16 to 256 against from 1 to 16: {cost}",
            f"{median(many):.1f} against {median(few):.1f} {unit}",
            "no higher",
            min(many) <= max(few),
        )


def measure_boards() -> None:
    with Cards(256) as cards:
        measure_all_off(cards)
        measure_one_more_board(cards)


def measure_rules() -> None:
    def find_and_scroll() -> None:
        for step in range(20):
            window.order("fill", "Find", ["sunset", "nothing", "rule 9", ""][step % 4])
            window.order("scroll", "Cards", step / 19)
            time.sleep(0.1)

    with Cards() as cards:
        workspace = large_workspace(cards.boards(), 1000)
        with Window("relaydeck", workspace) as window:
            time.sleep(2)
            for what, work in [
                ("opening the page", lambda: window.order("action", "&Automation")),
                ("scrolling and filtering", find_and_scroll),
                ("switching one off", lambda: cli("--workspace", workspace, "rule", "disable", "Rule 1")),
                ("drawing the week", lambda: window.order("tab", "Automation", WEEK_TAB)),
            ]:
                stall = window.longest_stall(lambda: (work(), time.sleep(1)))
                row(f"1,000 rules: {what}", f"longest stall {stall} ms", "50 ms", stall <= 50)
