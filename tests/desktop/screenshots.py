"""Takes the manual's pictures from the real window. Run it through scripts/screenshots."""

import json
import subprocess
import sys
import time
from pathlib import Path

from desktop import Desktop, Window, box_of, xdotool
from greenhouse import greenhouse

DOCS = Path(sys.argv[1])


def take(window: Window, name: str) -> None:
    xdotool("mousemove", 0, 0)
    time.sleep(0.6)
    box = box_of(window.root[0])
    subprocess.run(["import", "-window", "root", "-crop", f"{box.width}x{box.height}+{box.x}+{box.y}",
                    "+repage", "-strip", "+dither", "-colors", "255", f"PNG8:{DOCS / name}.png"], check=True)


def find(window: Window, words: str) -> None:
    window.press("ctrl+k")
    window.find("Found")
    window.type(words + "\n")


def take_panel_and_automation(desktop: Desktop) -> None:
    desktop.choose(theme="light", timelineBeside=True)
    window = Window(desktop, "--demo")
    for name in ("1 Pump", "7 Fan", "Pulse relay 2", "2 Beds", "1 Pump", "6 Reset line", "1 Pump"):
        window.click(name)
        time.sleep(4)
    window.click("Pulse relay 5")
    take(window, "panel")
    find(window, "overflow")
    take(window, "automation")
    window.quit()


def take_wall(desktop: Desktop) -> None:
    workspace = desktop.home / "house.json"
    workspace.write_text(json.dumps({
        "version": 3,
        "boards": [
            {"name": "Shed", "type": "k8090", "port": "sim", "relays": {
                "1": {"name": "Pump", "longestOn": "10 min"}, "2": {"name": "Yard light"},
                "3": {"name": "Gate", "pulse": "1 s"}}},
            {"name": "Cellar", "type": "loxone-extension", "port": "sim", "assume": "last",
             "inputs": {"1": {"name": "Float"}},
             "analogInputs": {"1": {"name": "Tank", "scale": {"low": 0, "high": 100, "unit": "%"},
                                    "alarmAbove": 95, "warningAbove": 80}}}],
        "sequences": [{"name": "Rinse", "script": "repeat 5\npulse Pump 20s\nwait 1min\nend"}],
        "blinds": [{"name": "Shade", "up": "Shed/5", "down": "Shed/6", "travel": "2 s"}],
        "favourites": ["analogInputs:cellar/1", "relays:shed/1", "sequence:Rinse", "inputs:cellar/1",
                       "blind:shade", "relays:shed/2", "relays:shed/3"],
        "pages": [{"name": "House", "hold": ["relays:shed/3"],
                   "headings": [{"text": "Cellar", "at": 0}, {"text": "Yard", "at": 5}]}]}))
    desktop.choose(theme="dark")
    window = Window(desktop, workspace)
    window.click("Cellar", "list item")
    window.click("Set all off")
    time.sleep(0.6)
    window.click("Set all to 0")
    slider = window.find("Simulated Tank").queryValue()
    for share in range(4, 68, 4):
        slider.currentValue = share
        time.sleep(1)
    window.press("ctrl+shift+f")
    window.click("Yard light")
    window.click("Run Rinse")
    desktop.cli("--workspace", workspace, "move", "Shade", "40%")
    window.press("F11")
    window.click("Start")
    take(window, "wall")


def take_charts(desktop: Desktop) -> None:
    desktop.choose(theme="light", monitorFolded=True)
    window = Window(desktop, greenhouse(desktop, 8))
    window.click("Charts", "list item")
    window.says("Point to read")
    chart = window.box("Chart")
    for share in (0.4, 0.8):
        xdotool("mousemove", chart.x + int(chart.width * share), chart.y + 100, "click", 1, "sleep", 0.6)
    take(window, "charts")


for scene, screen in ((take_charts, (1280, 900)), (take_panel_and_automation, (1280, 900)), (take_wall, (1280, 480))):
    own = Desktop(*screen)
    try:
        scene(own)
    finally:
        own.close()
