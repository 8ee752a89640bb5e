#include "app/sim/simulator.h"

#include "app/core/text.h"
#include "app/sim/boardcontrol.h"

namespace relaydeck {
namespace {

constexpr auto split = "split"_L1;
constexpr auto strayBytes = "stray-bytes"_L1;
constexpr auto lostReply = "lost-reply"_L1;
constexpr auto lostRequest = "lost-request"_L1;
constexpr auto lateReply = "late-reply"_L1;
constexpr auto lossy = "lossy"_L1;
constexpr auto silence = "silence"_L1;
constexpr auto echo = "echo"_L1;

constexpr Millis splitGap = 2ms;
constexpr Millis lateness = 300ms;
constexpr int lossyPeriod = 5;

} // namespace

Simulator::Simulator(Clock &clock, Medium medium) : m_clock(clock), m_medium(medium)
{
    if (medium == Medium::Can)
        m_adapter.emplace();
}

void Simulator::addBoard(std::unique_ptr<Firmware> firmware, const QString &name)
{
    firmware->observe([this, name](const QString &change) {
        emit outputChanged(m_boards.size() > 1 ? u"%1: %2"_s.arg(name, change) : change);
    });
    m_boards.push_back(std::move(firmware));
    m_names.append(name.toLower() + u':');
    act([this](Firmware &board) { board.setFaults(m_faults); });
}

void Simulator::setLineSpeed(int baud)
{
    for (const auto &board : m_boards)
        board->setLineSpeed(baud);
}

Firmware::Terminals Simulator::terminals() const
{
    return m_boards.front()->terminals();
}

QList<Fault> Simulator::faults() const
{
    const QList<Fault> ofBytes{{split, tr("replies arrive one byte at a time")},
                               {strayBytes, tr("noise comes before each reply")},
                               {echo, tr("the line echoes what is sent")}};
    return (m_medium == Medium::Hid ? QList<Fault>() : ofBytes) + QList<Fault>{{lostReply, tr("the next reply is lost")},
               {lostRequest, tr("the next request is lost")},
               {lossy, tr("every fifth reply is lost")},
               {lateReply, tr("the next reply comes 300 ms late")},
               {silence, tr("the port stays open, but the board hears and says nothing")},
           }
           + m_boards.front()->faults()
           + (m_adapter ? slcan::SimulatedAdapter::faults() : QList<Fault>());
}

void Simulator::receive(const QByteArray &bytes)
{
    if (!m_plugged)
        return;
    if (hasFault(echo))
        m_outgoing.emplace_back(m_clock.now(), bytes);
    if (!m_adapter)
        return passToBoards(bytes);
    const slcan::SimulatedAdapter::Effects effects = m_adapter->fromHost(bytes, m_clock.now());
    enqueue(effects.toHost);
    for (const CanFrame &frame : effects.toBus)
        passToBoards(frame.toPacket());
    act([](Firmware &) {});
}

void Simulator::passToBoards(const QByteArray &bytes)
{
    const bool lost = hasFault(silence) || takeFault(lostRequest);
    act([&](Firmware &board) {
        if (!lost)
            board.receive(bytes);
    });
}

void Simulator::act(const std::function<void(Firmware &)> &action)
{
    Instant next = Instant::max();
    for (const auto &board : m_boards) {
        board->advanceTo(m_clock.now());
        action(*board);
        for (const QByteArray &frame : board->takeOutput())
            transmit(frame);
        next = std::min(next, board->nextDeadline().value_or(Instant::max()));
    }
    if (next == Instant::max())
        m_boardTimer.stop();
    else
        m_boardTimer.startAt(next);
    if (!m_outgoing.empty())
        m_deliveryTimer.startAt(m_outgoing.front().first);
}

void Simulator::transmit(const QByteArray &frame)
{
    if (!m_plugged || hasFault(silence) || takeFault(lostReply))
        return;
    if (hasFault(lossy) && ++m_framesSent % lossyPeriod == 0)
        return;
    enqueue(m_adapter ? m_adapter->fromBus(*CanFrame::fromPacket(frame), m_clock.now()) : frame);
}

void Simulator::enqueue(const QByteArray &frame)
{
    if (frame.isEmpty())
        return;
    // The frame's own first byte makes the most misleading noise.
    const QByteArray bytes =
        hasFault(strayBytes) ? bytesOf({0xFF}) + frame.left(1) + bytesOf({0x00}) + frame : frame;
    Instant due = m_clock.now() + m_latency + (takeFault(lateReply) ? lateness : 0ms);
    if (!m_outgoing.empty())
        due = std::max(due, m_outgoing.back().first);
    if (!hasFault(split)) {
        m_outgoing.emplace_back(due, bytes);
        return;
    }
    for (const char byte : bytes)
        m_outgoing.emplace_back(due += splitGap, QByteArray(1, byte));
}

void Simulator::deliver()
{
    while (!m_outgoing.empty() && m_outgoing.front().first <= m_clock.now()) {
        const QByteArray bytes = m_outgoing.front().second;
        m_outgoing.pop_front();
        emit sent(bytes);
    }
    if (!m_outgoing.empty())
        m_deliveryTimer.startAt(m_outgoing.front().first);
}

QString Simulator::controlHelp()
{
    return tr(R"(  press N, release N    a button
  input N on|off        an input
  analog N LEVEL        an analog input, in its own unit
  frequency N HERTZ     an input that counts
  temperature CELSIUS   the board's sensor
  power-cycle           switch the boards off and on
  unplug, replug        the cable
  fault NAME [off]      start or end a fault; "fault none" ends all
  ADDRESS: LINE         for one board of several, as in "2: power-cycle"
)");
}

Outcome Simulator::control(const QString &line)
{
    const QStringList words = line.simplified().toLower().split(u' ');
    const QString &verb = words.first();
    if (verb == u"fault" && (words.size() == 2 || (words.size() == 3 && isSwitchWord(words[2]))))
        return setFault(words[1], words.last() != u"off");
    if (words.size() == 1 && (verb == u"unplug" || verb == u"replug" || verb.isEmpty())) {
        setPlugged(verb.isEmpty() ? m_plugged : verb == u"replug");
        return Done();
    }

    const qsizetype named = words.size() > 1 ? m_names.indexOf(verb) : -1;
    const std::optional<Result<BoardControl>> action = parseBoardControl(
        words.mid(named < 0 ? 0 : 1), *m_boards.at(std::max<qsizetype>(named, 0)));
    if (!action)
        return Error::badInput(tr("\"%1\" is not understood. The simulator takes:\n%2")
                                   .arg(line.simplified(), controlHelp()));
    if (!*action)
        return action->error();
    act([&](Firmware &board) {
        if (named < 0 || &board == m_boards.at(named).get())
            (**action)(board);
    });
    return Done();
}

Outcome Simulator::setFault(const QString &name, bool active)
{
    QStringList known;
    for (const Fault &fault : faults())
        known.append(fault.name);
    const bool clearAll = name == u"none";
    if (!clearAll && !known.contains(name))
        return Error::badInput(
            tr("There is no fault \"%1\": use %2.").arg(name, listAlternatives(known)));

    if (clearAll)
        m_faults.clear();
    else if (active)
        m_faults.insert(name);
    else
        m_faults.remove(name);
    act([this](Firmware &board) { board.setFaults(m_faults); });
    if (m_adapter)
        m_adapter->setFaults(m_faults);
    emit faultsChanged();
    return Done();
}

bool Simulator::takeFault(const QString &name)
{
    if (!m_faults.remove(name))
        return false;
    emit faultsChanged();
    return true;
}

void Simulator::setPlugged(bool plugged)
{
    if (std::exchange(m_plugged, plugged) == plugged)
        return;
    m_outgoing.clear();
    if (m_adapter) {
        m_adapter.emplace();
        m_adapter->setFaults(m_faults);
    }
    emit pluggedChanged(plugged);
}

} // namespace relaydeck
