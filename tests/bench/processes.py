"""The programs that are measured, seen from outside."""

import json
import os
import queue
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

BIN = Path(os.environ["RELAYDECK_BIN"])
PATIENCE = 120


def new_workspace(boards: list[dict[str, object]], **automation: object) -> Path:
    path = Path(tempfile.mkdtemp(dir=os.environ["XDG_DATA_HOME"])) / "bench.json"
    path.write_text(json.dumps({"version": 1, "boards": boards} | automation))
    return path


def time_of(program: str, *arguments: object) -> float:
    """The whole process, in milliseconds."""
    words = [str(BIN / program), *map(str, arguments)]
    start = time.monotonic()
    subprocess.run(words, check=True, stdout=subprocess.DEVNULL)
    return (time.monotonic() - start) * 1000


def cli(*arguments: object) -> str:
    return subprocess.check_output([BIN / "relaydeck-cli", *map(str, arguments)], text=True)


def wait_until(what: str, is_so: Callable[[], object]) -> None:
    end = time.monotonic() + PATIENCE
    while not is_so():
        if time.monotonic() > end:
            raise SystemExit(f"Still waiting for {what}.")
        time.sleep(0.05)


class Running:
    """A program that stays until the `with` block ends."""

    def __init__(self, program: str, *arguments: object, is_quiet: bool = False, **environment: str) -> None:
        self.started = time.monotonic()
        self.process = subprocess.Popen(
            [BIN / program, *map(str, arguments)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if is_quiet else None,
            text=True,
            env=os.environ | environment,
        )
        # Each with the time at which it was read.
        self.lines: queue.SimpleQueue[tuple[float, str]] = queue.SimpleQueue()
        threading.Thread(target=self.read_lines, daemon=True).start()

    def read_lines(self) -> None:
        for line in self.process.stdout:
            self.lines.put((time.monotonic(), line.rstrip("\n")))
        self.lines.put((time.monotonic(), "ended"))

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.send_signal(signal.SIGCONT)
        self.process.terminate()
        self.process.wait(PATIENCE)

    def await_line(self, is_it: Callable[[str], object]) -> tuple[float, str]:
        """Skips the lines before it."""
        while True:
            when, line = self.lines.get(timeout=PATIENCE)
            if is_it(line):
                return when, line
            if line == "ended":
                raise SystemExit(f"{self.process.args} has ended too soon.")

    def mebibytes(self) -> float:
        pages = int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 2**20

    def seconds_run(self) -> float:
        """Processor time, over all its threads."""
        return time.clock_gettime(~self.process.pid << 3 | 2)  # As clock_getcpuclockid makes it.

    def load_during(self, work: Callable[[], object]) -> float:
        """Per cent of a core."""
        before, start = self.seconds_run(), time.monotonic()
        work()
        return 100 * (self.seconds_run() - before) / (time.monotonic() - start)


class Window(Running):
    """A program with a window, into which programs/windowprobe.cpp is loaded."""

    def __init__(self, program: str, *arguments: object, **environment: str) -> None:
        preloaded = f"{BIN}/libwindow-probe.so {environment.pop('LD_PRELOAD', '')}"
        super().__init__(program, *arguments, LD_PRELOAD=preloaded, **environment)
        self.first_paint = self.await_paint()

    def await_paint(self, name: str = "", after: float = 0) -> float:
        def is_it(line: str) -> bool:
            fields = line.split("\t")
            return fields[0] == "painted" and float(fields[1]) > after and (not name or name in fields)

        return float(self.await_line(is_it)[1].split("\t")[1])

    def take_times(self, word: str) -> list[float]:
        """Of the lines that have come so far."""
        lines = [self.lines.get()[1].split("\t") for _ in range(self.lines.qsize())]
        return [float(fields[1]) for fields in lines if fields[0] == word]

    def order(self, *words: object) -> list[str]:
        print(*words, sep="\t", file=self.process.stdin, flush=True)
        return self.await_line(lambda line: line.startswith("done"))[1].split("\t")[2:]

    def longest_stall(self, work: Callable[[], object]) -> int:
        """The longest gap between two ticks of a 1 ms timer, in milliseconds."""
        self.order("stalls")
        work()
        time.sleep(0.05)
        return int(self.order("stalls")[0])
