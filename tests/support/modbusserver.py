"""A pymodbus server on the loopback interface, which prints each write of a coil.

Usage: modbusserver.py rtu|tcp PORT. It ends with its standard input."""

import os
import sys
import threading

import pymodbus.framer
from pymodbus.constants import Endian
from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.payload import BinaryPayloadBuilder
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


def typed_values() -> list[int]:
    """As pymodbus encodes them: u32, s32 and f32 with the high word first, then with the low."""
    big, little = (getattr(Endian, name.upper(), None) or getattr(Endian, name) for name in ("Big", "Little"))
    words = []
    for order in (big, little):
        builder = BinaryPayloadBuilder(byteorder=big, wordorder=order)
        builder.add_32bit_uint(4_000_000_001)
        builder.add_32bit_int(-123_456_789)
        builder.add_32bit_float(-1234.5)
        words += builder.to_registers()
    return words


def end_with_input() -> None:
    sys.stdin.read()
    os._exit(0)


# Its blocks count from 1, where the wire counts from 0.
board = ModbusSlaveContext(co=Coils(1, [False] * 8), di=ModbusSequentialDataBlock(1, [False, True, False, False]),
                           ir=ModbusSequentialDataBlock(1, [0, 0x10000 - 125]), hr=ModbusSequentialDataBlock(1, typed_values()))
threading.Thread(target=end_with_input, daemon=True).start()
StartTcpServer(context=ModbusServerContext(slaves={1: board}, single=False), framer=framer_of(sys.argv[1]),
               address=("127.0.0.1", int(sys.argv[2])))
