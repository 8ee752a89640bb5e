#include "app/sim/simulator.h"

#include "app/device/setting.h"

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

bool isSwitchWord(const QString &word)
{
    return word == u"on" || word == u"off";
}

} // namespace

Simulator::Simulator(Clock &clock) : m_clock(clock) {}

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
    return QList<Fault>{
               {split, tr("replies arrive one byte at a time")},
               {strayBytes, tr("noise comes before each reply")},
               {lostReply, tr("the next reply is lost")},
               {lostRequest, tr("the next request is lost")},
               {lossy, tr("every fifth reply is lost")},
               {lateReply, tr("the next reply comes 300 ms late")},
               {silence, tr("the port stays open, but the board hears and says nothing")},
               {echo, tr("the line echoes what is sent")},
           }
           + m_boards.front()->faults();
}

void Simulator::receive(const QByteArray &bytes)
{
    if (!m_plugged)
        return;
    if (hasFault(echo))
        m_outgoing.emplace_back(m_clock.now(), bytes);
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
    return tr("  press N, release N    a button\n"
              "  input N on|off        an input\n"
              "  power-cycle           switch the boards off and on\n"
              "  unplug, replug        the cable\n"
              "  fault NAME [off]      start or end a fault; \"fault none\" ends all\n"
              "  ADDRESS: LINE         for one board of several, as in \"2: power-cycle\"\n");
}

Outcome Simulator::control(const QString &line)
{
    const QStringList words = line.simplified().toLower().split(u' ');
    const QString &verb = words.first();
    if (const qsizetype named = m_names.indexOf(verb); named >= 0 && words.size() > 1)
        return controlBoard(words.mid(1), m_boards.at(named).get());
    if (verb == u"fault" && (words.size() == 2 || (words.size() == 3 && isSwitchWord(words[2]))))
        return setFault(words[1], words.last() != u"off");
    if (words.size() == 1 && (verb == u"unplug" || verb == u"replug"))
        setPlugged(verb == u"replug");
    else if (!verb.isEmpty())
        return controlBoard(words, nullptr);
    return Done();
}

Outcome Simulator::controlBoard(const QStringList &words, const Firmware *chosen)
{
    const auto is = [&](QStringView verb, qsizetype arguments) {
        return words.first() == verb && words.size() == arguments + 1;
    };
    const int index = indexOf(words.value(1).toInt());
    std::function<void(Firmware &)> action;
    if (is(u"power-cycle", 0)) {
        action = &Firmware::powerCycle;
    } else if (is(u"press", 1) || is(u"release", 1)
               || (is(u"input", 2) && isSwitchWord(words[2]))) {
        const int count = terminals().buttons + terminals().inputs;
        if (index < 0 || index >= count)
            return Error::badInput(tr("There is no input \"%1\": this board has %2.")
                                       .arg(words[1], QString::number(count)));
        action = [index, on = words.first() == u"press" || words.last() == u"on"](Firmware &board) {
            board.setInput(index, on);
        };
    } else {
        return Error::badInput(tr("\"%1\" is not understood. The simulator takes:\n%2")
                                   .arg(words.join(u' '), controlHelp()));
    }
    act([&](Firmware &board) {
        if (!chosen || &board == chosen)
            action(board);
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
    emit pluggedChanged(plugged);
}

} // namespace relaydeck
