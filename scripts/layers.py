#!/usr/bin/env python3
"""Fails on an include that runs upwards in the table of docs/architecture.md, on a front end that
reaches past its Backend, and on a POSIX header outside app/platform."""

import re
import sys
from pathlib import Path

# From the bottom up.
LAYERS = ["protocols", "app/core", "app/platform", "app/link", "app/sim", "app/device", "app/boards",
          "app/command", "app/workspace", "app/record", "app/station", "app/demo", "app/backend",
          "app/report", "app/mqtt", "app/cli", "ui"]
FRONT_ENDS = ("app/mqtt", "app/cli", "ui")
BEHIND_THE_BACKEND = re.compile(r"app/(station/|device/device\.h|boards/boardset\.h)")
# The window may run on another computer than the boards.
LOCAL_PORTS = re.compile(r"\b(listPorts|inspectPorts)\(")
SYSTEM_HEADER = re.compile(r"(?!libtelnet|mosquitto|mqtt_protocol|qcustomplot).*\.h$|csignal$")


def layer_of(path: str) -> str:
    for layer in LAYERS:
        if path.startswith(layer + "/"):
            return layer
    sys.exit(f"{path} is in no layer.")


def objection(path: str, bracket: str, header: str) -> str:
    own = layer_of(path)
    if bracket == "<":
        return "belongs in app/platform" if SYSTEM_HEADER.match(header) and own != "app/platform" else ""
    other = own if header.endswith(".moc") else layer_of(header)
    if LAYERS.index(other) > LAYERS.index(own) or (own, other) == ("ui", "app/cli"):
        return f"is not below {own}"
    return "is behind the Backend" if own in FRONT_ENDS and BEHIND_THE_BACKEND.match(header) else ""


def main(paths: list[str]) -> int:
    faults = [f"{path}: {header} {reason}."
              for path in paths if not path.startswith("tests/")
              for bracket, header in re.findall(r'^#include ([<"])(.*?)[>"]', Path(path).read_text(), re.M)
              if (reason := objection(path, bracket, header))]
    faults += [f"{path}: ports must come from the Backend." for path in paths
               if path.startswith("ui/") and LOCAL_PORTS.search(Path(path).read_text())]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
