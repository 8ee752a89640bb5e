#pragma once

// Modbus boards differ in their register maps, and in which functions are safe to use.

#include "protocols/modbus/point.h"

namespace relaydeck::modbus {

// Waveshare
constexpr quint16 allCoils = 0x00FF;
constexpr quint16 firstTimedCoil = 0x0200;
/// One register a channel: the InputMode of a relay's input, or the InputRange of an analog input.
constexpr quint16 firstModeRegister = 0x1000;
constexpr quint16 versionRegister = 0x8000;
constexpr int analogChannels = 8;
enum class InputMode { Normal, Linkage, TogglePulse, ToggleEdge };
enum class InputRange { Volts, LiveZeroVolts, Milliamperes, LiveZeroMilliamperes, Raw };

// Eletechsup
constexpr quint16 firstRelayRegister = 1;
constexpr quint16 firstInputRegister = 0x81;
constexpr quint16 onCommand = 0x0100;
constexpr quint16 offCommand = 0x0200;

// LC Technology
constexpr quint16 firstTimerRegister = 3;
constexpr quint16 registersPerTimer = 5;
constexpr quint16 onThenOff = 4;

constexpr Millis timerTick = 100ms;

/// Where a board keeps its unit and its speed.
struct LineRegisters {
    quint16 unit = 0;
    quint16 speedRead = 0;
    quint16 speedWritten = 0;
    /// Baud rates, keyed by the low byte of the speed register.
    QMap<quint16, int> speeds{};
    /// LC boards take writes here only with function 10h, and a new unit only by broadcast.
    bool isLc = false;
};

/// How one family of boards uses Modbus.
struct Dialect {
    enum class Outputs { None, Coils, CommandRegisters, AnalogRegisters };
    enum class Timer { None, TimedCoils, TimerRegisters };

    QString key{};
    QString label{};
    Unit firstUnit = 1;
    Outputs outputs = Outputs::Coils;
    bool hasAnalogInputs = false;
    /// The user says where the coils, inputs and registers are.
    bool hasFreeMap = false;
    bool hasModes = false;
    /// The board must be asked for eight bits, even if it has fewer relays or inputs.
    bool readsWholeBytes = false;
    /// Above eight relays, some firmware sends the bytes of the coils last first.
    bool mayReverseCoils = false;
    bool sendsExceptions = true;
    std::optional<Request> allOff{};
    Timer timer = Timer::None;
    quint16 mostTicks = 0;
    /// The pause that the board needs between frames, if longer than the protocol's.
    Millis gap = 0ms;
    std::optional<LineRegisters> line{};
    bool tellsVersion = false;

    bool hasRelays() const
    {
        return outputs == Outputs::Coils || outputs == Outputs::CommandRegisters;
    }
    bool isAnalog() const { return !hasRelays(); }
};

/// In the order of `dialects()`.
enum class Family { Generic, Waveshare, WaveshareAnalogIn, WaveshareAnalogOut, Eletechsup, Lc };

const QList<Dialect> &dialects();
const Dialect &dialectOf(Family family);

/// The registers of Waveshare's analog boards. On the (B) models the same range codes stand for
/// other ranges.
Point analogInput(int index, InputRange range, bool isModelB);
Point analogOutput(int index, bool isModelB);
InputRange shippedRange(bool isModelB);

/// One board: its dialect, and the counts and addresses that the user has configured.
struct Layout {
    Family family = Family::Generic;
    int relays = 0;
    int inputs = 0;
    quint16 firstCoil = 0;
    quint16 firstInput = 0;
    bool isModelB = false;
    /// For a dialect with `hasFreeMap`.
    QList<Point> points{};
    ReadLimits limits{};

    const Dialect &dialect() const { return dialectOf(family); }
    QList<Point> pointsAs(Point::Role role) const;
    Read relayRead() const;
    Read inputRead() const;
    WriteOne switching(int index, bool on) const;
    /// The request that switches a relay on now and off after `length`. The dialect must have a
    /// timer.
    Request pulse(int index, Millis length) const;
};

} // namespace relaydeck::modbus
