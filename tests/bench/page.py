"""The window's budgets again, while it shows a page of 100 tiles."""

import time

import clicks
import start
from cards import Cards
from processes import Window, new_workspace
from table import row

TILES = 100
TILE = "Relay 1"
PLACE = ", on a page of 100 tiles"


def measure() -> None:
    with Cards() as cards:
        switches = [{"id": f"s{number}", "name": f"Switches {number}", "type": "virtual", "options": {"relays": "32"}}
                    for number in range(3)]
        boards = [cards.boards()[0] | {"id": "card"}, *switches]
        tiles = [f"relays:{board['id']}/{number + 1}" for board in boards for number in range(8 if board is boards[0] else 32)]
        workspace = new_workspace(boards, version=3, favourites=tiles[:TILES])
        start.measure_start_of(workspace, PLACE)
        with Window("relaydeck", workspace) as window:
            click, report = clicks.time_clicks(window, cards, TILE), clicks.time_reports(window, cards, TILE)
            row("Click to first byte written" + PLACE, f"p99 {click:.2f} ms", "2 ms", click <= 2)
            row("Last byte read to repainted tile" + PLACE, f"p99 {report:.2f} ms", "10 ms", report <= 10)
            time.sleep(5)
            window.take_times("painted")
            load = window.load_during(lambda: time.sleep(15))
            repaints = len(window.take_times("painted"))
    row("Idle" + PLACE, f"{load:.2f} % of a core; {repaints} repaints", "0.5 %; no repaint", load < 0.5 and repaints == 0)
