"""The main job, from end to end: the real window against relaydeck-sim."""

import json
import unittest

import pyatspi

from desktop import BIN, GONE, Desktop, Simulator, Window, box_of, has, name_of, read_whole, soon

# Newer AT-SPI calls a push button "button".
CONTROLS = {"push button", "button", "check box", "toggle button", "combo box", "text", "slider",
            "table", "list", "tree", "dial"}


class MainJob(unittest.TestCase):
    def setUp(self):
        self.desktop = Desktop()
        self.addCleanup(self.desktop.close)
        self.card = Simulator(self.desktop, "k8090")

    def expect_switches(self, *switches):
        soon(f"{switches}", lambda: len(self.card.switches()) >= len(switches))
        self.assertEqual(self.card.switches(), list(switches))

    def expect_setting(self, key, value):
        soon(f"{key} to be {value}", lambda: value == self.desktop.cli(
            "--type", "k8090", "--port", self.card.port, "config", key))

    def test_by_screen_reader_and_mouse(self):
        window = Window(self.desktop)
        window.activate("Add a board…")
        port = window.find("Port", "combo box")
        next(node for node in port if node.getRoleName() == "text") \
            .queryEditableText().setTextContents(str(self.card.port))
        window.activate("Add")

        switch = window.find("3 Relay 3")
        soon("the relay's state", lambda: window.find("3 Relay 3").description == "OFF, confirmed")
        window.click("3 Relay 3")
        self.expect_switches("relay 3 on")
        soon("the switch to move", lambda: has(switch, pyatspi.STATE_CHECKED))

        window.activate("Settings")
        window.choose("Button mode 2", "Momentary")
        window.find("Timer delay 2").queryEditableText().setTextContents("2 min")
        window.activate("Apply")
        window.find("Written and read back.", "label")
        self.expect_setting("button.2.mode", "momentary")
        self.expect_setting("timer.2.delay", "2 min")

        window.activate("Panel")
        led = window.find("Button 2")
        self.card.tell("press 2")
        soon("the LED to light", lambda: has(led, pyatspi.STATE_CHECKED))
        self.card.tell("release 2")
        soon("the LED to go out", lambda: not has(led, pyatspi.STATE_CHECKED))
        self.expect_switches("relay 3 on", "relay 2 on", "relay 2 off")
        soon("the events", lambda: window.events()[-2:] == ["Button 2 | off | button",
                                                            "Relay 2 | off | button"])

        self.card.tell("unplug")
        soon("the tile to go stale", lambda: "stale" in window.find("3 Relay 3").description)
        self.card.tell("replug")
        soon("the card", lambda: "ON, confirmed, You" in window.find("3 Relay 3").description)
        soon("the events", lambda: [row.split(" | ")[1] for row in window.events() if "Link" in row]
             == ["online", "offline", "online"])

        window.quit()
        window = Window(self.desktop)
        soon("the card", lambda: "ON, confirmed, Earlier: You" in window.find("3 Relay 3").description)
        soon("the earlier events", lambda: "Relay 3 | on | you" in window.events())
        window.activate("Settings")
        soon("the mode", lambda: window.find("Button mode 2", "combo box").name == "Momentary")
        self.assertEqual(window.find("Timer delay 2").queryText().getText(0, -1), "2 min")
        self.assertRegex(self.desktop.cli("history"), r"Button 2 +on +button(.|\n)*offline")
        self.expect_switches("relay 3 on", "relay 2 on", "relay 2 off")

    def test_by_keyboard_alone(self):
        window = Window(self.desktop)
        window.press("ctrl+b")
        window.find("Add a board")
        window.press("alt+p")
        window.type(f"{self.card.port}\n")

        window.tab_to("1 Relay 1")
        window.press("F2")
        window.type("Pump\n")
        window.find("1 Pump")
        window.press("space", "2", "ctrl+comma", "alt+k", "Return")
        window.tab_to("1 Pump")
        window.press("3")
        self.expect_switches("relay 1 on", "relay 3 on")
        window.press("ctrl+0")
        self.expect_switches("relay 1 on", "relay 3 on", "relay 1 off", "relay 3 off")

        window.tab_to("1 Pump")
        window.press("Menu", "s", "p")
        window.find("Duration")
        window.type("300ms\n")
        window.tab_to("Pulse relay 1")
        window.press("space")
        soon("the pulse", lambda: self.card.switches()[4:] == ["relay 1 on", "relay 1 off"])

        window.tab_to("Panel")
        window.press("Right")
        window.tab_to("Timer delay 1")
        window.type("90")
        window.press("shift+Tab", "Up", "alt+p")
        self.expect_setting("button.1.mode", "momentary")
        self.expect_setting("timer.1.delay", "1 min 30 s")

        window.press("ctrl+shift+a", "alt+w", "i")
        window.type("Blind")
        window.tab_to("Relays")
        window.press("Down", "Down", "space", "Down", "space", "alt+s")
        soon("the interlock", lambda: "K8090/3, 4" in self.desktop.cli("interlock", "list"))

        window.tab_to("Filter")
        window.type("Relay 3")
        soon("the events", lambda: window.events() == ["Relay 3 | on | you", "Relay 3 | off | you, by All off"])

        window.press("ctrl+k")
        window.type("relay 5\n")
        soon("the tile", lambda: has(window.find("5 Relay 5"), pyatspi.STATE_FOCUSED))
        window.press("ctrl+space")
        window.tab_to("6 Relay 6")
        window.press("ctrl+space", "Menu", "n", "alt+n")
        soon("both", lambda: self.card.switches()[6:] == ["relay 5 on", "relay 6 on"])
        window.press("ctrl+shift+f")
        window.tab_to("Relay 6")
        window.press("space")
        soon("the favourite", lambda: self.card.switches()[8:] == ["relay 6 off"])

    def test_beside_serve_and_after_it(self):
        workspace = self.desktop.home / "bench.json"
        workspace.write_text(json.dumps({
            "version": 1,
            "boards": [{"name": "Bench", "type": "k8090", "port": str(self.card.port)}],
            "rules": [{"name": "Water", "when": "relay 2 on",
                       "script": 'on "Relay 1"\nwait 10min\noff "Relay 1"'}]}))
        serve = self.desktop.start(BIN / "relaydeck-cli", "--workspace", workspace, "serve")
        soon("serve", lambda: "online" in self.desktop.log_of("relaydeck-cli").read_text())
        window = Window(self.desktop, workspace)
        window.find(f"Station: relaydeck-cli (process {serve.pid})", "label")
        window.click("2 Relay 2")
        self.expect_switches("relay 2 on", "relay 1 on")

        window.tab_to("1 Relay 1")
        window.press("F2")
        window.type("Valve\n")
        soon("the rule to follow", lambda: "off Valve" in workspace.read_text())
        self.expect_switches("relay 2 on", "relay 1 on")
        serve.kill()
        self.expect_switches("relay 2 on", "relay 1 on", "relay 1 off")
        soon("the tile", lambda: window.find("1 Valve").description.startswith("OFF, confirmed"))

        window.press("ctrl+q")
        window.click("Keep running")
        soon("the window to go", lambda: not list(window.nodes()))
        self.assertEqual(self.desktop.start(BIN / "relaydeck", workspace).wait(timeout=20), 0)
        window.find("1 Valve")
        self.desktop.cli("--workspace", workspace, "quit")
        self.assertEqual(window.process.wait(timeout=20), 0)

    def test_every_control_of_the_demo_has_a_name(self):
        window = Window(self.desktop, "--demo")
        for page in range(13):
            window.press("ctrl+Next" if page > 0 else "ctrl+shift+f")
            for tab in ("Panel", "Settings") if page > 5 and page != 8 else ("",):
                if tab:
                    window.activate(tab)
                controls = read_whole(lambda: [
                    (name_of(node), f"{node.getRoleName()} in {node.parent.name}")
                    for node in window.nodes() if node.getRoleName() in CONTROLS])
                self.assertGreater(len(controls), 8)
                self.assertEqual([place for name, place in controls if not name], [])

    def test_a_dialog_that_closes_while_it_is_read_is_looked_for_again(self):
        window = Window(self.desktop)
        window.press("ctrl+b")
        gone = window.find("Port", "combo box")
        window.press("Escape")
        soon("the dialog to be deleted", lambda: has(gone, pyatspi.STATE_DEFUNCT))
        button = window.find("Add a board…")
        for read in (name_of, box_of):
            self.assertRaises(GONE, read, gone)
            nodes = iter((gone, button))
            self.assertEqual(soon("the button", lambda: read(next(nodes))), read(button))
