"""How long an off waits behind dead units, and behind other commands."""

import json
import time
from statistics import median

from cards import OFF, TOGGLE, Cards
from processes import Running, cli, new_workspace
from table import row

ROUNDS = 7
# Of a Modbus unit that is offline, with the request's time on the wire and the quiet after it.
TIMEOUT_MS = 550


def all_off_times(dead_units: int) -> list[float]:
    """From the start of the command to the last of eight relays, at the board."""
    with Running("relaydeck-sim", "modbus", "--latency", "17ms") as simulator:
        port = simulator.await_line(bool)[1]
        units = [*range(2, 2 + dead_units), 1]
        workspace = new_workspace(
            [{"name": f"U{unit}", "type": "modbus", "port": port, "options": {"address": str(unit)}} for unit in units]
        )
        times = []
        with Running("relaydeck-cli", "--workspace", workspace, "serve", is_quiet=True) as serve:
            for _ in units:
                serve.await_line(lambda line: "online" in line or "offline" in line)
            for _ in range(ROUNDS):
                cli("--workspace", workspace, "on", "U1/1-8")
                with Running("relaydeck-cli", "--workspace", workspace, "all-off", is_quiet=True) as command:
                    times.append((simulator.await_line(lambda line: line == "relay 8 off")[0] - command.started) * 1000)
                    command.process.wait()
        return times


def measure_dead_units() -> None:
    alone, beside = median(all_off_times(0)), max(all_off_times(9))
    measured = f"at worst {beside:.0f} ms; {alone:.0f} ms alone"
    budget = TIMEOUT_MS + 1.2 * alone
    row("All off for a Modbus unit beside nine dead ones", measured, f"one timeout + 1.2 ×: {budget:.0f} ms", beside <= budget)


def lateness(cards: Cards, client: Running, waiting: int) -> tuple[float, float]:
    """Of an off that is due in 200 ms; and the time of one exchange. In milliseconds."""

    def call(number: int, kind: str, relay: int, **more: object) -> str:
        command = {"type": kind, "relays": [{"board": "card0", "numbers": [relay]}], **more}
        return json.dumps({"type": "call", "id": number, "request": {"type": "execute", "command": command}})

    def send(*calls: str) -> None:
        print(*calls, sep="\n", file=client.process.stdin, flush=True)

    def await_answers(count: int) -> None:
        for _ in range(count):
            if "error" in json.loads(answer := client.await_line(lambda line: '"answer"' in line)[1]):
                raise SystemExit(answer)

    send(call(1, "switch", 1, on=True))
    await_answers(1)
    cards.take_notes()
    due = time.monotonic() + 0.2
    send(call(2, "switch", 1, on=False, after=200))
    time.sleep(0.05)
    if waiting:
        send(*(call(3 + number, "toggle", 2) for number in range(waiting)))
    await_answers(1 + waiting)
    notes = cards.take_notes()
    toggles = [note.time for note in notes if note.command == TOGGLE]
    exchange = (toggles[-1] - toggles[0]) / len(toggles) if toggles else 0
    return (next(note.time for note in notes if note.command == OFF) - due) * 1000, exchange * 1000


def measure_due_off() -> None:
    with Cards() as cards:
        workspace = new_workspace(cards.boards())
        with Running("relaydeck-cli", "--workspace", workspace, "serve") as serve:
            serve.await_line(lambda line: "online" in line)
            with Running("relaydeck-cli", "--workspace", workspace, "attach") as client:
                print(json.dumps({"type": "hello", "version": 2, "wantsBoards": False}), file=client.process.stdin, flush=True)
                alone = median(lateness(cards, client, 0)[0] for _ in range(ROUNDS))
                rounds = [lateness(cards, client, 1000) for _ in range(ROUNDS)]
    late, exchange = median(each[0] for each in rounds) - alone, median(each[1] for each in rounds)
    row("A due off behind 1,000 waiting commands", f"{late:.1f} ms later than alone", f"one exchange: {exchange:.1f} ms", late <= exchange)


def measure() -> None:
    measure_dead_units()
    measure_due_off()
