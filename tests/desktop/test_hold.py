"""Hold to run on a board with no timer, when the real window can no longer send the release."""

import ctypes
import json
import os
import signal
import time
import unittest

from desktop import BIN, Desktop, Simulator, Window, soon, xdotool

PTRACE_SEIZE, PTRACE_INTERRUPT = 0x4206, 0x4207


class HoldToRun(unittest.TestCase):
    def setUp(self):
        self.desktop = Desktop()
        self.addCleanup(self.desktop.close)
        self.board = Simulator(self.desktop, "lcus")
        self.workspace = self.desktop.home / "door.json"
        self.workspace.write_text(json.dumps({
            "version": 3, "favourites": ["relays:gate/1"], "pages": [{"name": "Yard", "hold": ["relays:gate/1"]}],
            "boards": [{"name": "Gate", "type": "lcus", "port": str(self.board.port)}]}))
        self.addCleanup(self.desktop.cli, "--workspace", self.workspace, "quit")

    def serve(self):
        self.desktop.start(BIN / "relaydeck-cli", "--workspace", self.workspace, "serve")
        soon("serve", lambda: "online" in self.desktop.log_of("relaydeck-cli").read_text())

    def press(self):
        window = Window(self.desktop, self.workspace)
        self.addCleanup(window.process.send_signal, signal.SIGCONT)
        window.says("Stops when you let go")
        xdotool("mousemove", *window.box("Hold to run Relay 1").centre(), "mousedown", 1)
        soon("the on", self.board.switches)
        return window.process

    def lose_the_release(self, window, number):
        window.send_signal(number)
        xdotool("mouseup", 1)
        self.assert_it_stops()

    def assert_it_stops(self):
        soon("the off", lambda: len(self.board.switches()) > 1, seconds=10)
        self.assertEqual(self.board.switches(), ["relay 1 on", "relay 1 off"])

    def test_a_long_press_is_no_hang_and_a_stopped_host_is_woken(self):
        window = self.press()
        time.sleep(4)  # Longer than a hang is borne.
        self.assertEqual(self.board.switches(), ["relay 1 on"])
        self.lose_the_release(window, signal.SIGSTOP)
        self.assertIsNone(window.poll())

    def test_a_killed_host(self):
        self.lose_the_release(self.press(), signal.SIGKILL)

    def test_a_host_that_hangs_is_ended_and_an_alarm_says_why(self):
        window = self.press()
        self.addCleanup(window.kill)
        # No signal but a kill resumes a thread that a debugger holds.
        for request in (PTRACE_SEIZE, PTRACE_INTERRUPT):
            self.assertEqual(ctypes.CDLL(None).ptrace(request, window.pid, None, None), 0)
        os.waitpid(window.pid, 0)
        self.assertEqual(window.wait(timeout=10), -signal.SIGKILL)
        self.assert_it_stops()
        self.assertIn("hung while a relay was held", self.desktop.cli("--workspace", self.workspace, "alarms"))

    def test_a_stopped_client(self):
        self.serve()
        self.lose_the_release(self.press(), signal.SIGSTOP)

    def test_a_killed_client(self):
        self.serve()
        self.lose_the_release(self.press(), signal.SIGKILL)
