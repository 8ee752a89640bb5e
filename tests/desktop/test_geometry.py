"""Where the real window puts things, as a screen reader is told."""

import itertools
import time
import unittest

import pyatspi
from gi.repository import Gio, GLib

from desktop import Box, Desktop, Simulator, Window, box_of, has, read_whole, soon, xdotool

# Their children scroll, or are no widgets.
VIEWS = {"table", "list", "tree", "menu bar", "page tab list", "combo box"}


def faults_in(node, clip):
    """Children that overlap, or that reach beyond the sides of the window."""
    if node.getRoleName() in VIEWS:
        return []
    children = [(child, box_of(child)) for child in node
                if child is not None and has(child, pyatspi.STATE_SHOWING)]
    faults = [f"{child.name} is cut" for child, box in children
              if box.width > 0 and clip.overlap(box)[0] < box.width]
    faults += [f"{one.getRoleName()} {one.name} overlaps {other.name}"
               for (one, box), (other, other_box) in itertools.combinations(children, 2)
               if min(box.overlap(other_box)) > 1]
    return faults + [fault for child, _ in children for fault in faults_in(child, clip)]


class Geometry(unittest.TestCase):
    def open_desktop(self, *screen):
        desktop = Desktop(*screen)
        self.addCleanup(desktop.close)
        return desktop

    def check_every_page(self, desktop):
        window = Window(desktop, "--demo")
        screen = Box(0, 0, *desktop.logical_size)
        for page in range(13):
            window.press("ctrl+Next" if page > 0 else "ctrl+shift+f")
            for tab in ("Panel", "Settings") if page > 5 and page != 8 else ("",):
                if tab:
                    window.activate(tab)
                with self.subTest(page=page, tab=tab):
                    time.sleep(0.2)
                    frame = box_of(window.root[0])
                    self.assertGreater(frame.width, screen.width * 0.9)
                    self.assertTrue(screen.contains(frame), frame)
                    self.assertTrue(frame.contains(window.box("All off")))
                    self.assertEqual(read_whole(lambda: faults_in(window.root[0], frame)), [])
        return window

    def test_at_1024_by_600(self):
        window = self.check_every_page(self.open_desktop(1024, 600))
        window.click("Bench", "list item")
        last_row = window.box("Timer delay 8")
        self.assertLess(last_row.y + last_row.height, window.box("Apply").y)

        window.activate("Panel")
        frame = box_of(window.root[0])
        monitor = frame.y + frame.height - window.box("Events", "page tab").y
        self.assertLess(monitor, frame.height * 0.3)

    def test_at_scale_2(self):
        desktop = self.open_desktop(1366, 900, 2)
        window = self.check_every_page(desktop)
        window.press("ctrl+b")
        window.find("Type", "combo box")
        window.press("Down", "Down")
        window.find("End of line")
        screen = Box(0, 0, *desktop.logical_size)
        soon("the longest form to fit", lambda: screen.contains(window.box("Add")))

    def test_trouble_moves_no_tile_and_all_off_is_reached_behind_a_dialog(self):
        desktop = self.open_desktop(1024, 600)
        card = Simulator(desktop, "k8090")
        desktop.cli("add", "Bench", "--type", "k8090", "--port", card.port)
        window = Window(desktop)
        soon("the card", lambda: "confirmed" in window.find("8 Relay 8").description)

        def places():
            return [window.box(f"{number} Relay {number}") for number in (1, 4, 8)]

        calm = places()
        card.tell("unplug")
        window.says("Relaydeck keeps trying")
        self.assertEqual(places(), calm)
        card.tell("replug")
        soon("the card", lambda: "confirmed" in window.find("8 Relay 8").description)
        self.assertEqual(places(), calm)

        window.press("ctrl+o")
        window.find("Open a workspace")
        for count, all_off in enumerate((lambda: window.press("ctrl+0"),
                                         lambda: window.click("All off"),
                                         lambda: window.click_slowly("All off")), start=1):
            desktop.cli("on", 1)
            all_off()
            soon(f"All off {count}", lambda: card.switches() == ["relay 1 on", "relay 1 off"] * count)

    def test_an_alarm_out_of_sight_is_a_notification(self):
        bodies = []
        bus = Gio.bus_get_sync(Gio.BusType.SESSION)
        service = Gio.DBusNodeInfo.new_for_xml(
            "<node><interface name='org.freedesktop.Notifications'><method name='Notify'>"
            + "".join(f"<arg type='{kind}'/>" for kind in "s u s s s as a{sv} i".split())
            + "</method></interface></node>")
        bus.register_object("/org/freedesktop/Notifications", service.interfaces[0],
                            lambda *call: bodies.append(call[5][4]))
        Gio.bus_own_name_on_connection(bus, "org.freedesktop.Notifications", 0)

        desktop = self.open_desktop()
        card = Simulator(desktop, "k8090")
        desktop.cli("add", "<b>Bench", "--type", "k8090", "--port", card.port)
        window = Window(desktop)
        soon("the card", lambda: "confirmed" in window.find("8 Relay 8").description)
        window.click("More for relay 1")
        window.press("s", "p")
        window.find("Duration")
        window.type("2500ms\n")
        window.click("Pulse relay 1")
        soon("the pulse", card.switches)
        xdotool("getactivewindow", "windowminimize")
        card.tell("unplug")

        def received():
            GLib.MainContext.default().iteration(False)
            return bodies

        soon("the notification", received)
        self.assertRegex(bodies[0], "&lt;b&gt;Bench.*The off stays due")
