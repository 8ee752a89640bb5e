"""A pymodbus server on the loopback interface, which prints each write of a coil.

Usage: modbusserver.py rtu|tcp PORT. It ends with its standard input."""

import os
import sys
import threading

import pymodbus.framer
from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server import StartTcpServer


class Coils(ModbusSequentialDataBlock):
    def validate(self, address: int, count: int = 1) -> bool:
        """The last cannot be written. Version 3.8 refuses no read, even of coils that it lacks."""
        return (address, count) != (8, 1) and super().validate(address, count)

    def setValues(self, address: int, values: list[bool]) -> None:
        super().setValues(address, values)
        print(f"coil {address - 1} = {bool(values[0])}", flush=True)


def framer_of(framing: str) -> object:
    if hasattr(pymodbus.framer, "FramerType"):
        return pymodbus.framer.FramerType("rtu" if framing == "rtu" else "socket")
    from pymodbus.transaction import ModbusRtuFramer, ModbusSocketFramer  # Before version 3.7.
    return ModbusRtuFramer if framing == "rtu" else ModbusSocketFramer


def end_with_input() -> None:
    sys.stdin.read()
    os._exit(0)


# Its blocks count from 1, where the wire counts from 0.
board = ModbusSlaveContext(co=Coils(1, [False] * 8), di=ModbusSequentialDataBlock(1, [False, True, False, False]),
                           ir=ModbusSequentialDataBlock(1, [0, 0x10000 - 125]))
threading.Thread(target=end_with_input, daemon=True).start()
StartTcpServer(context=ModbusServerContext(slaves={1: board}, single=False), framer=framer_of(sys.argv[1]),
               address=("127.0.0.1", int(sys.argv[2])))
