#include "protocols/slcan/adapter.h"

namespace relaydeck::slcan {
namespace {

constexpr auto canable = "canable"_L1;
constexpr auto timestamps = "timestamps"_L1;
constexpr auto smallBuffer = "small-buffer"_L1;
constexpr auto brokenBus = "broken-bus"_L1;

constexpr Millis frameTime = 2ms;
constexpr int bufferedFrames = 4;

} // namespace

QList<Fault> SimulatedAdapter::faults()
{
    return {
        {canable, Text::tr("the adapter acknowledges nothing, and has no listen-only mode")},
        {timestamps, Text::tr("the adapter adds timestamps")},
        {smallBuffer, Text::tr("the adapter overflows after four frames in a burst")},
        {brokenBus, Text::tr("nobody acknowledges the adapter's frames")},
    };
}

SimulatedAdapter::Effects SimulatedAdapter::fromHost(QByteArrayView bytes, Instant now)
{
    Effects effects;
    for (const Item &item : m_parser.feed(bytes)) {
        QByteArray reply(1, refusalByte);
        if (const auto *frame = std::get_if<CanFrame>(&item); frame && takes(now)) {
            reply = frame->extended ? "Z\r" : "z\r";
            if (isOnTheBus())
                effects.toBus.append(*frame);
        } else if (const auto *command = std::get_if<Other>(&item)) {
            reply = obey(command->text);
        }
        if (!m_faults.contains(canable))
            effects.toHost += reply;
    }
    return effects;
}

bool SimulatedAdapter::takes(Instant now)
{
    if (m_channel != Channel::Open
        || (m_faults.contains(smallBuffer) && m_bufferEmptyAt - now >= bufferedFrames * frameTime))
        return false;
    m_bufferEmptyAt = std::max(m_bufferEmptyAt, now) + frameTime;
    return true;
}

bool SimulatedAdapter::isOnTheBus() const
{
    return m_channel != Channel::Closed && m_rightRate && !m_faults.contains(brokenBus);
}

QByteArray SimulatedAdapter::obey(const QByteArray &command)
{
    const bool closed = m_channel == Channel::Closed;
    if (command == "F")
        return closed || isOnTheBus() ? "F00\r" : "FA4\r";
    if (command == "V" || command == "v" || command == "N")
        return command + "0104\r";
    if (command == "C" && !closed)
        m_channel = Channel::Closed;
    else if (command == "O" && closed)
        m_channel = Channel::Open;
    else if (command == "L" && closed && !m_faults.contains(canable))
        m_channel = Channel::Listening;
    else if (command.size() == 2 && command.front() == 'S' && closed)
        m_rightRate = command + '\r' == order::rate125k;
    else if (command == "Z0" || command == "Z1")
        m_timestamps = command == "Z1";
    else
        return {1, refusalByte};
    return "\r";
}

QByteArray SimulatedAdapter::fromBus(const CanFrame &frame, Instant now) const
{
    if (!isOnTheBus())
        return {};
    QByteArray line = encode(frame);
    if (m_timestamps || m_faults.contains(timestamps))
        line.insert(line.size() - 1,
                    QByteArray::number(qint64((now.time_since_epoch() % 1min).count()), 16)
                        .toUpper()
                        .rightJustified(4, '0'));
    return line;
}

} // namespace relaydeck::slcan
