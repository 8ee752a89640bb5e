"""The programs of a fleet, all real: a broker, stations, their simulated boards, and a client."""

import json
import os
import selectors
import socket
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import paho.mqtt.client as paho

RELAYS = 8


class Programs:
    """Starts programs, serves their output from one loop, and ends them all."""

    def __init__(self) -> None:
        self.selector = selectors.DefaultSelector()
        self.started: list[subprocess.Popen[bytes]] = []

    def start(self, words: list[str], **options: Any) -> subprocess.Popen[bytes]:
        self.started.append(subprocess.Popen(words, **options))
        return self.started[-1]

    def end(self) -> None:
        for program in reversed(self.started):
            program.kill()
            program.wait()

    def run_until(self, is_so: Callable[[], object], seconds: float) -> bool:
        end = time.monotonic() + seconds
        while not is_so():
            if time.monotonic() >= end:
                return False
            for key, _ in self.selector.select(min(0.05, end - time.monotonic())):
                key.data()
        return True

    def run_for(self, seconds: float) -> None:
        self.run_until(lambda: False, seconds)


class Broker:
    def __init__(self, programs: Programs, folder: Path) -> None:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port: int = probe.getsockname()[1]
        self.programs = programs
        self.log = folder / "broker.log"
        self.config = folder / "broker.conf"
        self.config.write_text(
            f"listener {self.port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n"
        )
        self.start()

    def start(self) -> None:
        with self.log.open("ab") as log:
            self.program = self.programs.start(["mosquitto", "-c", str(self.config)], stderr=log)
        if not self.programs.run_until(self.listens, 10):
            raise SystemExit(f"Mosquitto did not start: {self.log.read_text()}")

    def listens(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


class Client:
    """Keeps the last payload of each topic that it hears."""

    def __init__(self, programs: Programs, port: int, filters: list[str]) -> None:
        self.programs = programs
        self.heard: dict[str, bytes] = {}
        is_paho_2 = hasattr(paho, "CallbackAPIVersion")
        self.client = paho.Client(paho.CallbackAPIVersion.VERSION2) if is_paho_2 else paho.Client()
        self.client.on_message = lambda _client, _data, message: self.heard.update(
            {message.topic: message.payload}
        )
        self.client.connect("127.0.0.1", port, keepalive=600)
        self.socket = self.client.socket()
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        programs.selector.register(self.socket, selectors.EVENT_READ, self.client.loop_read)
        self.client.subscribe([(topics, 0) for topics in [*filters, "trip"]])
        self.await_answer("trip", "ready", "trip", b"ready")

    def await_answer(self, topic: str, payload: str, answer: str, part: bytes) -> float:
        """The seconds from publishing until the answering topic has that part."""
        self.heard.pop(answer, None)
        start = time.monotonic()
        self.client.publish(topic, payload)
        if not self.programs.run_until(lambda: part in self.heard.get(answer, b""), 30):
            raise SystemExit(f"No answer to {payload} on {topic}.")
        return time.monotonic() - start

    def close(self) -> None:
        self.programs.selector.unregister(self.socket)
        self.client.disconnect()


class Card:
    """A simulated K8090. What it prints is the truth about its relays."""

    def __init__(self, programs: Programs) -> None:
        self.is_on = [False] * RELAYS
        # The time, the relay's index and its new state.
        self.changes: list[tuple[float, int, bool]] = []
        self.program = programs.start(
            ["relaydeck-sim", "k8090"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
        )
        self.port: str = self.program.stdout.readline().decode().strip()
        programs.selector.register(self.program.stdout, selectors.EVENT_READ, self.read_line)

    def read_line(self) -> None:
        match self.program.stdout.readline().decode().split():
            case [*_, "relay", number, state]:
                self.is_on[int(number) - 1] = state == "on"
                self.changes.append((time.monotonic(), int(number) - 1, state == "on"))


class Station:
    """`serve` with a home folder of its own. All have the same names for their boards."""

    def __init__(self, programs: Programs, home: Path, boards: int, broker: Broker) -> None:
        home.mkdir(mode=0o700)
        self.programs = programs
        self.environment = {"HOME": str(home), "PATH": os.environ["PATH"], "LANG": "C.UTF-8"}
        self.log = (home / "serve.log").open("ab")
        self.cards = {f"board-{number + 1}": Card(programs) for number in range(boards)}
        for name, card in self.cards.items():
            self.ask("add", name, "--type", "k8090", "--port", card.port)
        report = self.ask("--json", "mqtt", "set", f"mqtt://127.0.0.1:{broker.port}")
        self.root = "relaydeck/" + json.loads(report.splitlines()[0])["mqtt"]["node"]
        self.start()

    def ask(self, *words: str) -> bytes:
        return subprocess.check_output(["relaydeck-cli", *words], env=self.environment)

    def start(self) -> None:
        self.program = self.programs.start(
            ["relaydeck-cli", "serve"], env=self.environment, stdout=self.log, stderr=self.log
        )
