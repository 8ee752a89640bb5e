"""The manual's jobs, built in the real window and seen to work."""

import json
import time
import unittest

from desktop import Desktop, Simulator, Window, soon


class Jobs(unittest.TestCase):
    def setUp(self):
        self.desktop = Desktop()
        self.addCleanup(self.desktop.close)
        self.bench = Simulator(self.desktop, "k8090")
        self.plant = Simulator(self.desktop, "loxone-extension")
        self.plant.tell("analog 1 5")
        self.workspace = self.desktop.home / "home.json"

        def named(*names):
            return {str(number): {"name": name} for number, name in enumerate(names, 1)}

        self.workspace.write_text(json.dumps({"version": 1, "boards": [
            {"name": "Bench", "type": "k8090", "port": str(self.bench.port),
             "relays": named("Hall", "Lawn", "Pump", "Supply")},
            {"name": "Plant", "type": "loxone-extension", "port": f"slcan:{self.plant.port}",
             "options": {"address": "01FF0A00", "role": "master"},
             "inputs": named("Door", "Rain", "Ready"),
             "analogInputs": {"1": {"name": "Tank",
                                    "scale": {"low": 0, "high": 100, "unit": "%"}}}}]}))

    def open_window(self, at=""):
        window = Window(self.desktop, self.workspace, at=at)
        soon("the boards", lambda: self.cli("status", "--json").count('"link":"online"') == 2)
        return window

    def cli(self, *arguments):
        return self.desktop.cli("--workspace", self.workspace, *arguments)

    def open_page(self, at=""):
        window = self.open_window(at)
        window.click("Automation", "list item")
        return window

    def start_new(self, tab, button, at=""):
        window = self.open_page(at)
        window.press("ctrl+m")  # Without the monitor, no row needs scrolling to.
        window.click(tab, "page tab")
        window.click(button)
        return window

    def expect_edges(self, relay, edges):
        def seen():
            return " ".join(line.split()[2] for line in self.bench.switches()
                            if line.startswith(f"relay {relay} "))
        soon(f"relay {relay} to go {edges}", lambda: len(seen()) >= len(edges))
        self.assertEqual(seen(), edges)

    def expect_card(self, window, name, words):
        soon(f'"{words}" on the card', lambda: words in window.find(name, "list item").description)

    def check_staircase_light(self, window, name):
        self.expect_card(window, name, "When Door goes on, pulse Hall for 3 s")
        for _ in range(3):
            self.plant.tell("press 1")
            last_press = time.monotonic()
            time.sleep(0.5)
            self.plant.tell("release 1")
            time.sleep(0.7)
        self.expect_edges(1, "on off")
        self.assertGreater(time.monotonic() - last_press, 2.5)
        self.expect_card(window, name, "done in")

    def test_staircase_light(self):
        window = self.start_new("Rules", "Staircase light")
        window.choose("When: which", "Door · Plant")
        window.choose("Step 1: output", "Hall · Bench")
        window.fill("Step 1: amount", "3")
        window.click("Save")
        self.check_staircase_light(window, "Staircase light")

    def test_staircase_light_by_keyboard_alone(self):
        window = self.open_window()
        window.press("ctrl+shift+a", "alt+w", "r")
        window.type("Stairs")
        for control, text in (("When: which", "Door"), ("Step 1", "Pulse"),
                              ("Step 1: output", "Hall"), ("Step 1: amount", "3")):
            window.tab_to(control)
            window.type(text)
        window.press("alt+s")
        self.check_staircase_light(window, "Stairs")

    def test_watering(self):
        window = self.start_new("Rules", "New rule", at="2030-06-07 06:00")  # A Friday
        window.fill("Name", "Watering")
        window.choose("When", "Time of day")
        window.fill("When: time", "6:30")
        window.click("Saturday")
        window.click("Sunday")
        window.click("Add a condition")
        window.choose("Condition 1: which", "Rain · Plant")
        window.choose("Condition 1: state", "is off")
        window.choose("Step 1", "Pulse")
        window.choose("Step 1: output", "Lawn · Bench")
        window.fill("Step 1: amount", "1")
        window.click("Save")
        self.expect_card(window, "Watering", "At 06:30 on Mon to Fri, if Rain is off: pulse Lawn "
                                             "for 1 s. Next today 06:30")

        window.quit("Stop and quit")
        self.plant.tell("press 2")
        window = self.open_page(at="2030-06-07 06:29:50")
        self.expect_card(window, "Watering", "Next Mon 06:30")
        self.expect_card(window, "Watering", "skipped: Rain was on")
        window.quit("Stop and quit")
        self.plant.tell("release 2")
        window = self.open_page(at="2030-06-10 06:29:50")
        self.expect_edges(2, "on off")
        self.expect_card(window, "Watering", "Next tomorrow 06:30")

    def test_tank(self):
        window = self.start_new("Controllers", "Tank")
        window.choose("Relay", "Pump · Bench")
        window.choose("Condition 1: which", "Tank · Plant")
        window.fill("Condition 1: level", "30")
        window.fill("Condition 1: until", "70")
        window.says("Tank is 50 % now. Pump will stay off")
        window.click("Save")
        self.expect_card(window, "Refill", "Keep Pump on while Tank is below 30 % until 70 %")

        for line, edges in (("analog 1 2.5", "on"), ("analog 1 7.5", "on off"),
                            ("analog 1 2.5", "on off on"), ("unplug", "on off on off")):
            self.plant.tell(line)
            self.expect_edges(3, edges)

    def test_power_cycle(self):
        window = self.start_new("Sequences", "Power-cycle test")
        window.choose("Step 2: output", "Supply · Bench")
        window.choose("Step 3: which", "Ready · Plant")
        window.fill("Step 3: amount", "3")
        window.fill("Step 6: amount", "0.1")
        window.click("Save")
        self.expect_card(window, "Power-cycle test", "100 times: switch Supply on, wait until Ready")

        def follow_the_supply(first_round, last_round):
            for edge in range(2 * first_round - 2, 2 * last_round):
                soon("the supply", lambda count=edge: len(self.bench.switches()) > count)
                self.plant.tell("release 3" if edge % 2 else "press 3")

        window.click("Run")
        follow_the_supply(1, 100)
        self.expect_card(window, "Power-cycle test", "done in")
        window.click("Run")
        follow_the_supply(101, 102)
        self.expect_card(window, "Power-cycle test", "did not come within 3 s. Ready was off. "
                                                     "That was in round 3 of 100")
        self.expect_edges(4, " ".join(["on off"] * 103))
