#include "protocols/modbus/firmware.h"

namespace relaydeck::modbus {
namespace {

constexpr auto reversedCoils = "reversed-coils"_L1;
constexpr auto wholeBytes = "whole-bytes"_L1;
constexpr auto singleReads = "single-reads"_L1;
constexpr auto stickyTimers = "sticky-timers"_L1;
constexpr auto ignoresWrites = "ignores-writes"_L1;
constexpr auto busy = "busy"_L1;
constexpr auto sensorFailure = "sensor-failure"_L1;
constexpr auto brokenSensor = "broken-sensor"_L1;
constexpr auto behindGateway = "dead-behind-gateway"_L1;
constexpr auto lateCoils = "late-coils"_L1;
constexpr auto noExceptions = "no-exceptions"_L1;
constexpr auto needsSilence = "needs-silence"_L1;
constexpr auto wrongTransaction = "wrong-transaction"_L1;

constexpr Millis coilLag = 2s;
constexpr Millis neededSilence = 500ms;
constexpr Table holding = Table::HoldingRegisters;
constexpr quint16 version = 300;
constexpr quint16 timedCommand = 0x0600;
constexpr qsizetype mostBytesRead = 250;

} // namespace

SimulatedBoard::SimulatedBoard(Build build) : m_build(std::move(build))
{
    for (const Read &span : planReads(layout().points, layout().limits)) {
        for (int index = 0; index < span.count; ++index)
            m_registers[{span.table, span.start + index}] = 0;
    }
    for (const Point &point : layout().points) {
        const double usual = point.bounds
                                 ? std::clamp(0.0, point.bounds->lowest, point.bounds->highest)
                                 : point.range.at(0.5);
        if (point.role() != Point::Role::Input)
            store(point,
                  point.rawOf(point.names.isEmpty() ? usual : double(point.names.firstKey())));
    }
    const int modes = dialect().hasAnalogInputs ? analogChannels : layout().inputs;
    for (int index = 0; dialect().hasModes && index < modes; ++index)
        m_registers[{holding, firstModeRegister + index}] =
            dialect().hasAnalogInputs ? static_cast<quint16>(shippedRange(layout().isModelB)) : 0;
    for (int index = 0; dialect().isAnalog() && index < analogChannels; ++index)
        m_registers[{dialect().hasAnalogInputs ? Table::InputRegisters : holding, index}] = 0;
    if (const std::optional<LineRegisters> &line = dialect().line) {
        m_registers[{holding, line->unit}] = m_build.unit;
        m_registers[{holding, line->speedRead}] = line->speeds.key(m_build.baud);
    }
    if (dialect().tellsVersion)
        m_registers[{holding, versionRegister}] = version;
}

QList<Fault> SimulatedBoard::faults() const
{
    return {
        {reversedCoils, Text::tr("sends the bytes of its coils last first")},
        {wholeBytes, Text::tr("refuses to read bits unless they fill their bytes")},
        {singleReads, Text::tr("ignores a read of more than one register")},
        {stickyTimers, Text::tr("a later command does not cancel a timer")},
        {ignoresWrites, Text::tr("acknowledges writes and does nothing")},
        {busy, Text::tr("answers every request with the exception \"busy\"")},
        {sensorFailure, Text::tr("refuses to read its analog inputs, with exception 4")},
        {brokenSensor, Text::tr("its analog inputs read 8000h if they are signed, else 0")},
        {behindGateway, Text::tr("a gateway reports that the board does not answer")},
        {lateCoils, Text::tr("acknowledges a write at once, and follows it 2 s later")},
        {noExceptions, Text::tr("ignores a request that it would refuse")},
        {needsSilence, Text::tr("for 500 ms after a request to another unit, ignores the next")},
        {wrongTransaction, Text::tr("answers in Modbus TCP under another transaction number")},
    };
}

Firmware::Terminals SimulatedBoard::terminals() const
{
    return {.inputs =
                layout().inputs + static_cast<int>(layout().pointsAs(Point::Role::Input).size()),
            .analogInputs = static_cast<int>(analogInputs().size())};
}

quint16 SimulatedBoard::modeOf(int index) const
{
    const auto mode = m_registers.find({holding, firstModeRegister + index});
    return mode == m_registers.end() || !dialect().hasModes ? 0 : mode->second;
}

QList<Point> SimulatedBoard::analogInputs() const
{
    QList<Point> inputs = layout().pointsAs(Point::Role::Gauge);
    for (int index = 0; dialect().hasAnalogInputs && index < analogChannels; ++index)
        inputs.append(
            analogInput(index, static_cast<InputRange>(modeOf(index)), layout().isModelB));
    return inputs;
}

std::optional<Point> SimulatedBoard::sensorAt(Address address) const
{
    for (const Point &input : analogInputs()) {
        if (covers(input.read(), {address.first, address.second}))
            return input;
    }
    return std::nullopt;
}

Range SimulatedBoard::rangeOf(int analogInput) const
{
    return analogInputs().value(analogInput).range;
}

quint32 SimulatedBoard::rawOf(const Point &point) const
{
    QByteArray bytes;
    for (int index = 0; index < point.read().count; ++index)
        bytes += wordBytes({m_registers.at({point.table, point.address + index})});
    return point.rawIn(point.read(), bytes);
}

void SimulatedBoard::store(const Point &point, quint32 raw)
{
    for (int index = 0; index < point.read().count; ++index)
        m_registers[{point.table, point.address + index}] =
            wordAt(point.bytesOf(raw), qsizetype(2) * index);
}

std::optional<double> SimulatedBoard::levelOf(int analogInput) const
{
    if (analogInput >= terminals().analogInputs)
        return std::nullopt;
    const Point input = analogInputs().at(analogInput);
    return input.valueOf(rawOf(input));
}

void SimulatedBoard::setQuantity(Quantity /*quantity*/, int index, double value)
{
    if (const Point input = analogInputs().value(index); index < terminals().analogInputs)
        store(input, input.rawOf(value));
}

void SimulatedBoard::setInput(int index, bool on)
{
    if (index >= layout().inputs && index < terminals().inputs) {
        const Point input = layout().pointsAs(Point::Role::Input).at(index - layout().inputs);
        return store(input, on ? rawOf(input) | input.bits : rawOf(input) & ~input.bits);
    }
    const auto mode = static_cast<InputMode>(modeOf(index));
    if (m_inputs.has(index) != on
        && (mode == InputMode::ToggleEdge || (mode == InputMode::TogglePulse && on)))
        setRelays((relays() ^ RelayMask::only(index)) & RelayMask::first(layout().relays));
    m_inputs.set(index, on);
    followInputs();
}

void SimulatedBoard::followInputs()
{
    RelayMask next = relays();
    for (int index = 0; index < layout().relays; ++index) {
        if (static_cast<InputMode>(modeOf(index)) == InputMode::Linkage)
            next.set(index, m_inputs.has(index));
    }
    setRelays(next);
}

void SimulatedBoard::command(RelayMask chosen, bool on)
{
    for (const int index : chosen.indices())
        chosen.set(index, index < layout().relays
                              && static_cast<InputMode>(modeOf(index)) != InputMode::Linkage);
    if (!hasFault(stickyTimers))
        m_timers.cancel(chosen);
    setRelays(on ? relays() | chosen : relays() - chosen);
}

std::optional<Instant> SimulatedBoard::nextDeadline() const
{
    return m_lateWrites.empty() ? m_timers.earliest()
                                : earlierOf(m_timers.earliest(), m_lateWrites.front().first);
}

void SimulatedBoard::handleDeadline()
{
    for (; !m_lateWrites.empty() && m_lateWrites.front().first <= now(); m_lateWrites.pop_front())
        write(m_lateWrites.front().second);
    command(m_timers.takeDue(now()), false);
}

void SimulatedBoard::powerCycle()
{
    m_framer.reset();
    m_lateWrites.clear();
    m_timers.cancel(m_timers.running());
    setRelays({});
    followInputs();
    for (int index = 0;
         dialect().outputs == Dialect::Outputs::AnalogRegisters && index < analogChannels; ++index)
        writeRegister(static_cast<quint16>(index), 0);
    if (dialect().line && dialect().line->isLc && m_build.framing == Framing::Rtu)
        send(lcGreeting.toByteArray());
}

void SimulatedBoard::receive(QByteArrayView bytes)
{
    if (lineSpeed() != 0 && lineSpeed() != m_build.baud)
        return;
    for (const Chunk &chunk : m_framer.feed(bytes)) {
        const std::optional<Frame> frame =
            chunk.isFrame() ? Frame::from(chunk.bytes, m_build.framing) : std::nullopt;
        const std::optional<Request> request = frame ? decodeRequest(frame->pdu) : std::nullopt;
        if (!request)
            continue;
        const bool isOwn = frame->unit == m_build.unit || frame->unit == broadcast;
        const bool isSwallowed = hasFault(needsSilence) && now() < m_swallowsUntil;
        m_swallowsUntil = isOwn || isSwallowed ? Instant() : now() + neededSilence;
        if (isOwn && !isSwallowed)
            serve(*frame, *request);
    }
}

void SimulatedBoard::serve(Frame frame, const Request &request)
{
    const bool isBroadcast = frame.unit != m_build.unit;
    const Response response = respond(request);
    const bool sendsExceptions = dialect().sendsExceptions && !hasFault(noExceptions);
    if ((isBroadcast && !dialect().line)
        || (std::holds_alternative<Exception>(response) && !sendsExceptions))
        return;
    const auto *read = std::get_if<Read>(&request);
    if (read && hasFault(singleReads) && !holdsBits(read->table) && read->count > 1)
        return;
    // An LC board repeats the whole request that has changed its unit.
    if (!isBroadcast || !dialect().line->isLc || !std::holds_alternative<Written>(response))
        frame.pdu = encodeResponse(response);
    if (hasFault(wrongTransaction))
        frame.transaction = static_cast<quint16>(frame.transaction + 100);
    send(frame.toBytes());
}

Response SimulatedBoard::respond(const Request &request)
{
    const auto refused = [&request](Exception::Code code) {
        return Exception{functionOf(request), code};
    };
    if (hasFault(busy) || hasFault(behindGateway))
        return refused(hasFault(busy) ? Exception::Busy : Exception::NoAnswer);
    return std::visit<Response>(
        Overloaded{
            [&](const Read &m) {
                if (m.count == 0 || m.size() > mostBytesRead)
                    return Response(refused(Exception::BadValue));
                if (hasFault(sensorFailure) && sensorAt({m.table, m.start}))
                    return Response(refused(Exception::Failure));
                const std::optional<QByteArray> bytes =
                    holdsBits(m.table) ? readBits(m) : readRegisters(m);
                return bytes ? Response(Contents{m.table, *bytes})
                             : refused(Exception::NoSuchAddress);
            },
            [&](const WriteOne &m) {
                if (hasFault(lateCoils))
                    m_lateWrites.emplace_back(now() + coilLag, m);
                const Refusal refusal =
                    hasFault(ignoresWrites) || hasFault(lateCoils) ? Refusal() : write(m);
                return refusal ? Response(refused(*refusal)) : m;
            },
            [&](const WriteMany &m) {
                const Refusal refusal = hasFault(ignoresWrites) ? Refusal() : write(m);
                return refusal ? Response(refused(*refusal)) : Written{m.span};
            },
        },
        request);
}

std::optional<QByteArray> SimulatedBoard::readBits(const Read &read) const
{
    const bool isCoils = read.table == Table::Coils;
    const Read all = isCoils ? layout().relayRead() : layout().inputRead();
    const int first = read.start - all.start;
    if (all.table != read.table || first < 0 || first + read.count > 8 * all.size()
        || (hasFault(wholeBytes) && read.count % 8 != 0))
        return std::nullopt;
    QByteArray bytes =
        bitBytes(RelayMask((isCoils ? relays() : m_inputs).bits() >> static_cast<quint32>(first)),
                 read.count);
    if (isCoils && (m_build.reversesCoils || hasFault(reversedCoils)))
        std::ranges::reverse(bytes);
    return bytes;
}

std::optional<QByteArray> SimulatedBoard::readRegisters(const Read &read) const
{
    std::map<Address, quint16> all = m_registers;
    for (const auto &[span, bits] :
         {std::pair(layout().relayRead(), relays()), std::pair(layout().inputRead(), m_inputs)}) {
        for (int index = 0; span.table == holding && index < span.count; ++index)
            all[{holding, span.start + index}] = bits.has(index) ? 1 : 0;
    }
    QByteArray bytes;
    for (int index = 0; index < read.count; ++index) {
        const auto word = all.find({read.table, read.start + index});
        if (word == all.end())
            return std::nullopt;
        const std::optional<Point> broken =
            hasFault(brokenSensor) ? sensorAt(word->first) : std::nullopt;
        bytes += wordBytes(
            {broken ? quint16(broken->type == Point::Type::S16 ? 0x8000 : 0) : word->second});
    }
    return bytes;
}

SimulatedBoard::Refusal SimulatedBoard::write(const WriteOne &write)
{
    return write.table == Table::Coils ? writeCoil(write.address, write.value)
                                       : writeRegister(write.address, write.value);
}

SimulatedBoard::Refusal SimulatedBoard::write(const WriteMany &write)
{
    const Read &span = write.span;
    if (const int place = span.start - firstTimerRegister;
        dialect().timer == Dialect::Timer::TimerRegisters && span.table == holding
        && span.count == 2 && place >= 0 && place % registersPerTimer == 0
        && wordAt(write.bytes, 0) == onThenOff)
        return startTimer(place / registersPerTimer, timerTick * wordAt(write.bytes, 2));
    for (int index = 0; index < span.count; ++index) {
        const auto address = static_cast<quint16>(span.start + index);
        if (const Refusal refusal =
                span.table == holding
                    ? writeRegister(address, wordAt(write.bytes, qsizetype(2) * index))
                    : writeCoil(address, RelayMask(byteAt(write.bytes, index / 8)).has(index % 8)
                                             ? coilOn
                                             : coilOff))
            return refusal;
    }
    return std::nullopt;
}

SimulatedBoard::Refusal SimulatedBoard::startTimer(int index, Millis length)
{
    if (index >= layout().relays)
        return Exception::NoSuchAddress;
    if (length == 0ms)
        return Exception::BadValue;
    command(RelayMask::only(index), true);
    m_timers.start(index, now() + length);
    return std::nullopt;
}

SimulatedBoard::Refusal SimulatedBoard::writeCoil(quint16 address, quint16 value)
{
    if (dialect().outputs != Dialect::Outputs::Coils)
        return Exception::NoSuchFunction;
    const bool isWaveshare = dialect().timer == Dialect::Timer::TimedCoils;
    if (isWaveshare && address >= firstTimedCoil)
        return startTimer(address - firstTimedCoil,
                          value > dialect().mostTicks ? 0ms : timerTick * value);
    if (value != coilOn && value != coilOff)
        return Exception::BadValue;
    const int index = address - layout().firstCoil;
    const bool isAll = isWaveshare && address == allCoils;
    if (!isAll && (index < 0 || index >= layout().relayRead().count))
        return Exception::NoSuchAddress;
    command(isAll ? RelayMask::first(layout().relays) : RelayMask::only(index), value == coilOn);
    return std::nullopt;
}

SimulatedBoard::Refusal SimulatedBoard::writeRegister(quint16 address, quint16 value)
{
    if (dialect().outputs == Dialect::Outputs::CommandRegisters) {
        const int index = address - firstRelayRegister;
        if (index < 0 || index >= layout().relays)
            return Exception::NoSuchAddress;
        if (value / 0x100 == timedCommand / 0x100)
            return startTimer(index, 1s * (value - timedCommand));
        if (value != onCommand && value != offCommand)
            return Exception::BadValue;
        command(RelayMask::only(index) - m_timers.running(), value == onCommand);
        return std::nullopt;
    }
    const std::optional<LineRegisters> &line = dialect().line;
    const bool isSpeed = line && address == line->speedWritten;
    const auto held = m_registers.find({holding, isSpeed ? line->speedRead : address});
    if (held == m_registers.end() || (dialect().tellsVersion && address == versionRegister))
        return Exception::NoSuchAddress;
    const bool isUnit = line && address == line->unit;
    const bool isMode = dialect().hasModes && address >= firstModeRegister && !isSpeed && !isUnit;
    const auto lastMode =
        dialect().hasAnalogInputs ? quint16(InputRange::Raw) : quint16(InputMode::ToggleEdge);
    if ((isSpeed && !line->speeds.contains(value))
        || (isUnit && (value == broadcast || value > lastUnit)) || (isMode && value > lastMode))
        return Exception::BadValue;
    if (std::exchange(held->second, value) != value
        && dialect().outputs == Dialect::Outputs::AnalogRegisters && address < analogChannels) {
        const Point output = analogOutput(address, layout().isModelB);
        announce(
            u"analog-out %1 %2"_s.arg(numberOf(address)).arg(output.valueOf(value), 0, 'f', 2));
    }
    m_build.unit = isUnit ? static_cast<Unit>(value) : m_build.unit;
    m_build.baud = isSpeed ? line->speeds.value(value) : m_build.baud;
    followInputs();
    return std::nullopt;
}

} // namespace relaydeck::modbus
