"""Takes the manual's pictures from the real window. Run it through scripts/screenshots."""

import subprocess
import sys
import time
from pathlib import Path

from desktop import Desktop, Window, box_of, xdotool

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


def open_demo(desktop: Desktop, theme: str = "light") -> Window:
    """Just before the watering, with the heater on and the blind part of the way down."""
    desktop.choose(theme=theme, monitorFolded=True)
    window = Window(desktop, "--demo", at="2027-04-12 07:29:40")
    window.click("Sensor", "list item")
    window.find("Simulated Air").queryValue().currentValue = 48
    window.press("ctrl+shift+f")
    window.activate("Shade Up")
    time.sleep(7)
    window.activate("Shade Down")
    time.sleep(1.7)
    window.activate("Shade Stop")
    return window


def take_demo(desktop: Desktop) -> None:
    window = open_demo(desktop)
    window.click("Fan")
    window.says("Rule Watering")
    time.sleep(20)
    take(window, "panel")
    find(window, "watering")
    take(window, "automation")
    window.click("Charts", "list item")
    window.says("Point to read")
    chart = window.box("Chart")
    for share in (0.4, 0.8):
        xdotool("mousemove", chart.x + int(chart.width * share), chart.y + 100, "click", 1, "sleep", 0.6)
    take(window, "charts")


def take_wall(desktop: Desktop) -> None:
    window = open_demo(desktop, "dark")
    window.press("F11")
    window.click("Start")
    take(window, "wall")


for scene, screen in ((take_demo, (1280, 900)), (take_wall, (800, 480))):
    own = Desktop(*screen)
    try:
        scene(own)
    finally:
        own.close()
