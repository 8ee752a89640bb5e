#include "protocols/bv4111/firmware.h"

namespace relaydeck::bv4111 {
namespace {

constexpr auto firmware2012 = "firmware-2012"_L1;
constexpr auto stickyTimers = "sticky-timers"_L1;
constexpr auto strictSpeed = "strict-speed"_L1;
constexpr auto rs232 = "rs232"_L1;
constexpr auto emptyFirstQuery = "empty-first-query"_L1;

constexpr int returnsToDetectSpeed = 2;
constexpr qsizetype lineBuffer = 64;
constexpr Millis discoverySlot = 2ms;

} // namespace

SimulatedBoard::SimulatedBoard(Address address, Delimiters marks)
{
    restoreFactoryContents();
    m_stored[eeprom::BoardAddress] = address;
    m_stored[eeprom::Ack] = marks.ack;
    m_stored[eeprom::Nack] = marks.nack;
    m_stored[eeprom::EndOfLine] = marks.endOfLine;
    m_active = m_stored;
}

QList<Fault> SimulatedBoard::faults() const
{
    return {
        {firmware2012, Text::tr("cannot report its relays, and needs CRs to find the speed")},
        {stickyTimers, Text::tr("only another delayed action replaces a pending one")},
        {strictSpeed, Text::tr("hears nothing at the wrong speed")},
        {rs232, Text::tr("replies are garbled until its TX line is inverted")},
        {emptyFirstQuery, Text::tr("the first query is answered with a bare ACK")},
    };
}

Delimiters SimulatedBoard::marks() const
{
    const quint8 end = m_active[eeprom::EndOfLine];
    return {m_active[eeprom::Ack], m_active[eeprom::Nack],
            end == eeprom::alsoCarriageReturn ? Delimiters().endOfLine : end};
}

Millis SimulatedBoard::tick() const
{
    return Millis(std::max(1, m_active[eeprom::ScaleHigh] << 8U | m_active[eeprom::ScaleLow]));
}

bool SimulatedBoard::understands(char byte)
{
    int speed = eeprom::speeds.at(m_active[eeprom::SpeedCode] % eeprom::speeds.size());
    if (speed == 0 && !hasFault(firmware2012)) {
        speed = eeprom::speeds.back();
    } else if (speed == 0) {
        if (m_returnsHeard < returnsToDetectSpeed) {
            m_returnsHeard += byte == carriageReturn ? 1 : 0;
            m_detectedSpeed = lineSpeed();
            return m_returnsHeard == returnsToDetectSpeed && marks().endOfLine == carriageReturn;
        }
        speed = m_detectedSpeed;
    }
    return !hasFault(strictSpeed) || lineSpeed() == 0 || lineSpeed() == speed;
}

void SimulatedBoard::receive(QByteArrayView bytes)
{
    for (const char byte : bytes) {
        if (!understands(byte))
            continue;
        if (static_cast<quint8>(byte) == marks().endOfLine)
            handleLine(std::exchange(m_line, {}));
        else if (m_line.size() < lineBuffer)
            m_line += byte;
    }
}

void SimulatedBoard::handleLine(const QByteArray &line)
{
    const Address address = m_active[eeprom::BoardAddress];
    const auto is = [&line](Broadcast broadcast) {
        return byteAt(line, 0) == static_cast<quint8>(broadcast);
    };
    if (line.isEmpty()) {
        if (hasFault(firmware2012) && m_active[eeprom::Multi] == 0)
            say({1, prompt});
    } else if (is(Broadcast::Discover)) {
        m_discoveryReply = now() + discoverySlot * (address - firstAddress);
    } else if (is(Broadcast::InvertAll)) {
        m_inverted = !m_inverted;
    } else if (is(Broadcast::ResetAll)) {
        powerCycle();
    } else if (byteAt(line, 0) == address) {
        const auto decoded = decodeOrder(line.sliced(1));
        const auto *order = std::get_if<Order>(&decoded);
        std::optional<Response> response =
            order ? handle(*order) : refusal(std::get<ErrorCode>(decoded));
        if (!response)
            return;
        if (response->acknowledged
                ? !std::exchange(m_askedBefore, true) && hasFault(emptyFirstQuery)
                : m_active[eeprom::ErrorText] == 0)
            response->text.clear();
        say(encode(*response, marks()));
    }
}

std::optional<Response> SimulatedBoard::handle(const Order &order)
{
    if (hasFault(firmware2012)
        && (std::holds_alternative<ReadRelays>(order) || std::holds_alternative<Hello>(order)))
        return refusal(ErrorCode::UnknownCommand);
    if (std::holds_alternative<Reset>(order)) {
        powerCycle();
        return std::nullopt;
    }
    QByteArrayList parts;
    const auto tell = [&parts](qint64 number) { parts.append(QByteArray::number(number)); };
    std::visit(
        Overloaded{
            [](const auto &) {},
            [this](SwitchRelay m) { switchRelay(m); },
            [&](ReadTimer m) {
                tell((m_timers.remaining(m.index, now()) + tick() - 1ms) / tick());
            },
            [this](ReleaseAll) {
                for (const int index : allRelays.indices())
                    switchRelay({index, false});
            },
            [&](ReadRelays) { tell(relays().bits()); },
            [this](WriteEeprom m) { m_stored.at(m.location) = static_cast<quint8>(m.value); },
            [&](ReadEeprom m) {
                for (int offset = 0; offset < m.count; ++offset)
                    tell(m_stored.at(m.start + offset));
            },
            [this](InvertOutput) { m_inverted = !m_inverted; },
            [&](ReadVersion) { parts.append(hasFault(firmware2012) ? "1.0" : "1.1"); },
            [&](ReadId) { tell(deviceId); },
        },
        order);
    return Response{true, parts.join(',')};
}

void SimulatedBoard::switchRelay(SwitchRelay order)
{
    const RelayMask relay = RelayMask::only(order.index);
    if (order.ticks > 0) {
        m_timers.start(order.index, now() + tick() * order.ticks);
        m_timersSwitchOn.set(order.index, order.on);
        return;
    }
    if (!hasFault(stickyTimers))
        m_timers.cancel(relay);
    setRelays(order.on ? relays() | relay : relays() - relay);
}

std::optional<Instant> SimulatedBoard::nextDeadline() const
{
    return earlierOf(m_timers.earliest(), m_discoveryReply);
}

void SimulatedBoard::handleDeadline()
{
    const RelayMask due = m_timers.takeDue(now());
    setRelays((relays() - due) | (due & m_timersSwitchOn));
    if (m_discoveryReply && *m_discoveryReply <= now()) {
        m_discoveryReply.reset();
        say(bytesOf({m_active[eeprom::BoardAddress]}));
    }
}

void SimulatedBoard::say(QByteArray bytes)
{
    if (m_inverted != hasFault(rs232)) {
        for (char &byte : bytes)
            byte = static_cast<char>(~byte);
    }
    send(bytes);
}

void SimulatedBoard::restoreFactoryContents()
{
    std::copy(eeprom::factoryContents.begin(), eeprom::factoryContents.end(), m_stored.begin());
}

void SimulatedBoard::powerCycle()
{
    if (m_stored[eeprom::Magic] == eeprom::factoryReset)
        restoreFactoryContents();
    m_active = m_stored;
    m_line.clear();
    m_timers.cancel(allRelays);
    m_returnsHeard = 0;
    m_inverted = false;
    setRelays({});
}

} // namespace relaydeck::bv4111
