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
constexpr auto slow = "slow"_L1;
constexpr auto sometimesLate = "sometimes-late"_L1;
constexpr auto deafAtFirst = "deaf-at-first"_L1;

constexpr Millis slowReply = 950ms;
constexpr Millis veryLateReply = 1500ms;
constexpr Millis deafness = 1500ms;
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
    firmware->setFaults(m_faults);
    m_boards.push_back({std::move(firmware), name.toLower() + u':'});
    act();
}

void Simulator::setLineSpeed(int baud)
{
    for (const Unit &board : m_boards)
        board.firmware->setLineSpeed(baud);
}

void Simulator::noteConnection()
{
    m_connectedAt = m_clock.now();
    for (const Unit &board : m_boards)
        board.firmware->endConnection();
}

Firmware::Terminals Simulator::terminals() const
{
    return m_boards.front().firmware->terminals();
}

QList<Fault> Simulator::faultsOfOneBoard() const
{
    return QList<Fault>{{slow, tr("every reply takes 950 ms")},
                        {sometimesLate, tr("every fifth reply comes 1.5 s late")},
                        {silence, tr("the port stays open, but the board hears and says nothing")}}
           + m_boards.front().firmware->faults();
}

QList<Fault> Simulator::faults() const
{
    QList<Fault> all;
    if (m_medium != Medium::Hid)
        all = {{split, tr("replies arrive one byte at a time")},
               {strayBytes, tr("noise comes before each reply")},
               {echo, tr("the line echoes what is sent")}};
    all += {{lostReply, tr("the next reply is lost")},
            {lostRequest, tr("the next request is lost")},
            {lossy, tr("every fifth reply is lost")},
            {lateReply, tr("the next reply comes 300 ms late")},
            {deafAtFirst, tr("hears nothing in the first 1.5 s of a connection")}};
    all += faultsOfOneBoard();
    if (m_adapter)
        all += slcan::SimulatedAdapter::faults();
    return all + m_hostFaults;
}

bool Simulator::hasFault(const Unit &board, const QString &name) const
{
    return hasFault(name) || board.faults.contains(name);
}

bool Simulator::isAnswering() const
{
    return !m_outgoing.empty()
           || std::ranges::any_of(m_boards, [](const Unit &board) { return !board.held.empty(); });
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
    act();
}

void Simulator::passToBoards(const QByteArray &bytes)
{
    if (!m_connectedAt)
        m_connectedAt = m_clock.now();
    const bool isDeaf = hasFault(deafAtFirst) && m_clock.now() < *m_connectedAt + deafness;
    const bool lost = hasFault(silence) || isDeaf || takeFault(lostRequest);
    act([&](Unit &board) {
        if (!lost && !hasFault(board, silence))
            board.firmware->receive(bytes);
    });
}

void Simulator::hold(Unit &board, const QByteArray &reply)
{
    Millis delay = hasFault(board, slow) ? slowReply : 0ms;
    if (hasFault(board, sometimesLate) && ++board.replies % lossyPeriod == 0)
        delay += veryLateReply;
    if (!hasFault(board, silence))
        board.held.emplace_back(m_clock.now() + delay, reply);
}

void Simulator::act(const std::function<void(Unit &)> &action)
{
    Instant next = Instant::max();
    for (Unit &board : m_boards) {
        board.firmware->advanceTo(m_clock.now());
        action(board);
        for (const QByteArray &frame : board.firmware->takeOutput())
            hold(board, frame);
        while (!board.held.empty() && board.held.front().first <= m_clock.now()) {
            const QByteArray frame = board.held.front().second;
            board.held.pop_front();
            transmit(frame);
        }
        next = std::min({next, board.firmware->nextDeadline().value_or(Instant::max()),
                         board.held.empty() ? Instant::max() : board.held.front().first});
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
  ADDRESS: LINE         for one board of several, as in "2: fault slow"
)");
}

Outcome Simulator::control(const QString &line)
{
    QStringList words = line.simplified().toLower().split(u' ');
    if (const QString &verb = words.first();
        words.size() == 1 && (verb == u"unplug" || verb == u"replug" || verb.isEmpty())) {
        setPlugged(verb.isEmpty() ? m_plugged : verb == u"replug");
        return Done();
    }

    Unit *only = nullptr;
    if (const auto named = std::ranges::find(m_boards, words.first(), &Unit::prefix);
        named != m_boards.end() && words.size() > 1) {
        only = &*named;
        words.removeFirst();
    }
    if (words.first() == u"fault"
        && (words.size() == 2 || (words.size() == 3 && isSwitchWord(words[2]))))
        return setFault(words[1], words.last() != u"off", only);

    const std::optional<Result<BoardControl>> action =
        parseBoardControl(words, *(only ? *only : m_boards.front()).firmware);
    if (!action)
        return Error::badInput(tr("\"%1\" is not understood. The simulator takes:\n%2")
                                   .arg(line.simplified(), controlHelp()));
    if (!*action)
        return action->error();
    act([&](Unit &board) {
        if (!only || &board == only)
            (**action)(*board.firmware);
    });
    return Done();
}

Outcome Simulator::setFault(const QString &name, bool active, Unit *only)
{
    QStringList known;
    for (const Fault &fault : only ? faultsOfOneBoard() : faults())
        known.append(fault.name);
    if (name != u"none" && !known.contains(name))
        return Error::badInput((only ? tr("One board of a line has no fault \"%1\": use %2.")
                                     : tr("There is no fault \"%1\": use %2."))
                                   .arg(name, listAlternatives(known)));

    QSet<QString> &faults = only ? only->faults : m_faults;
    if (name == u"none")
        faults.clear();
    else if (active)
        faults.insert(name);
    else
        faults.remove(name);
    if (name == deafAtFirst)
        m_connectedAt.reset();
    act([&](Unit &board) {
        if (name == u"none" && !only)
            board.faults.clear();
        board.firmware->setFaults(m_faults + board.faults);
    });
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
    m_connectedAt.reset();
    for (Unit &board : m_boards)
        board.held.clear();
    if (m_adapter) {
        m_adapter.emplace();
        m_adapter->setFaults(m_faults);
    }
    emit pluggedChanged(plugged);
}

} // namespace relaydeck
