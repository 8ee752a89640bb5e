#include "tests/faults/storm.h"

#include "app/command/parser.h"
#include "app/link/link.h"

#include <QScopedValueRollback>

namespace relaydeck::test {

namespace {

constexpr int roundsBetweenCalms = 40;
/// A board's timer may back up the computer's, and then runs a little longer.
constexpr Millis timerMargin = 3s;

} // namespace

Storm::Storm(StormSubject subject, quint32 seed, Instant start)
    : m_subject(std::move(subject)),
      m_clock(start, ManualClock::Io::None),
      m_weather{QRandomGenerator(seed), m_subject.damage}
{
    // A command that became a write to the EEPROM could change the address, and that is for good.
    if (m_subject.lacksChecksum)
        m_weather.neverMade = 'W';
    m_station.boards().ports().setTransportFactory([this](const QString &, Simulator *simulator) {
        return std::make_unique<NoisyWire>(m_clock, *simulator, m_weather);
    });
    if (!m_station.store().apply(
            edit::AddBoard{{{}, m_subject.type, simulatedPort, m_subject.options}}))
        qFatal("The board was refused.");
    m_device = m_station.boards().devices().constFirst();
    m_weather.carriesPackets = m_device->type().medium == Medium::Hid;
    m_weather.keepsRequestsWhole = m_subject.options.contains(u"framing"_s);
    if (m_subject.type == u"modbus") {
        m_weather.longestStall = 4s;
        for (int index = 0; index < simulator().terminals().analogInputs; ++index)
            byHand(u"analog %1 %1"_s.arg(numberOf(index)));
        connect(&state(), &BoardState::happened, this, &Storm::checkReading);
    }
    for (const QString &fault : std::as_const(m_subject.faults))
        byHand(u"fault "_s + fault);
    connect(&simulator(), &Simulator::outputChanged, this, &Storm::noteOutput);
    connect(
        &m_device->link(), &Link::traffic, this, [this](Direction direction, const Chunk &chunk) {
            if (m_weather.percent > 0)
                log((direction == Direction::ToBoard ? u"  > "_s : u"  < "_s) + toHex(chunk.bytes));
            if (direction == Direction::ToBoard)
                noteRequest();
        });
    m_device->keepEverythingRead();
    m_device->start();
    m_clock.advance(5s);
}

void Storm::rage(qint64 operations)
{
    const qint64 goal = m_operations + operations;
    for (int round = 1; m_operations < goal && breach().isEmpty(); ++round) {
        playRound();
        if (round % roundsBetweenCalms == 0)
            calmDown();
    }
}

void Storm::playRound()
{
    if (roll(4) == 0 || m_weather.percent == 0) {
        m_weather.percent = std::array{1, 3, 8, 20}.at(roll(4));
        m_weather.echoes = roll(8) == 0;
        log(u"faults at %1 %, echo %2"_s.arg(m_weather.percent).arg(m_weather.echoes));
    }
    m_unsettled = state().relaysOn() ^ simulator().relays();
    m_pulsedInRound = {};
    for (const int index : state().allRelays().indices())
        m_underOldTimers.set(index, m_timedUntil.at(index) >= m_clock.now());
    for (int steps = 1 + roll(4); steps > 0; --steps, ++m_operations) {
        if (roll(6) == 0)
            meddle();
        else
            giveCommand();
        m_clock.advance(Millis(roll(2) == 0 ? roll(10) : roll(500)));
    }
    endRound();
}

void Storm::giveCommand()
{
    if (!m_subject.setting.isEmpty() && roll(12) == 0) {
        const int number = 1 + roll(9);
        give({.line = u"config "_s + m_subject.setting.arg(number),
              .level = number,
              .writesSetting = true});
    } else if (state().count(ChannelKind::AnalogOutput) > 0
               && (state().allRelays().none() || roll(4) == 0)) {
        setLevels();
    } else {
        switchRelays();
    }
}

void Storm::setLevels()
{
    const int count = state().count(ChannelKind::AnalogOutput);
    const RelayMask outputs = roll(3) == 0 ? RelayMask::first(count) : RelayMask::only(roll(count));
    const int level = roll(10);
    give({.line = u"analog %1 %2"_s.arg(outputs.toText().remove(u' ')).arg(level),
          .levelled = outputs,
          .level = level});
}

void Storm::switchRelays()
{
    using enum Ledger::Edge;
    const RelayMask all = state().allRelays();
    // Half the commands go to the same few relays, so that they meet.
    RelayMask relays = RelayMask::only(roll(roll(2) == 0 ? 3 : all.count()));
    if (roll(4) == 0)
        relays |= RelayMask(m_weather.random.generate()) & all;
    const QString names = relays.toText().remove(u' ');
    const Millis length(std::array{120, 300, 1000, 1500, 2000, 3000}.at(roll(6)));
    const auto timed = [&](Ledger::Edge edge) {
        m_ledger.license(relays, edge, length + timerMargin);
        for (const int index : relays.indices())
            m_timedUntil.at(index) = Instant::max();
    };

    const int choice = roll(20);
    if (choice < 3) {
        give({.line = u"on "_s + names, .on = relays});
    } else if (choice < 6) {
        give({.line = u"off "_s + names, .off = relays});
    } else if (choice < 11) {
        give({.line = u"toggle "_s + names, .toggled = relays});
    } else if (choice < 15) {
        timed(Fall);
        m_ledger.oweEnds(relays);
        give({.line = u"pulse %1 %2ms"_s.arg(names).arg(length.count()),
              .on = relays,
              .pulsed = relays});
    } else if (choice < 16) {
        const bool on = roll(2) == 0;
        timed(on ? Rise : Fall);
        // As in give(): a retry may undo what an old timer has just done.
        m_ledger.license(relays & m_underOldTimers, on ? Rise : Fall, length + timerMargin);
        m_mustEnd -= relays;
        if (!on)
            m_ledger.oweEnds(relays);
        give({.line =
                  u"%1 %2 --after %3ms"_s.arg(on ? u"on" : u"off").arg(names).arg(length.count())});
    } else if (choice < 18) {
        give({.line = u"set "_s + names, .on = relays, .off = all - relays});
    } else if (choice < 19) {
        m_ledger.license(all, Fall); // Once more, for a delay that falls due before it is defeated.
        give({.line = u"all-off"_s,
              .off = all,
              .levelled = RelayMask::first(state().count(ChannelKind::AnalogOutput))});
    } else {
        give({.line = u"status"_s});
    }
}

void Storm::give(Order order)
{
    log(order.line);
    order.given = m_clock.now();
    m_ledger.license(order.on, Ledger::Edge::Rise);
    m_ledger.license(order.off, Ledger::Edge::Fall);
    m_ledger.license(order.toggled, Ledger::Edge::Either);
    // Told to toggle what it shows wrongly, Relaydeck may end at the opposite of what it showed.
    m_unsettled |= state().relaysOn() ^ simulator().relays();
    m_ledger.license(order.toggled & m_unsettled, Ledger::Edge::Either);
    // A retry that is still on its way may undo what an old timer has just done.
    m_ledger.license((order.on | order.off | order.toggled) & m_underOldTimers,
                     Ledger::Edge::Either);
    // So may that of an on, if an off has not stopped the timer of a pulse in this very round.
    if (m_subject.faults.contains(u"sticky-timers"))
        m_ledger.license(order.on & m_pulsedInRound, Ledger::Edge::Rise);
    m_pulsedInRound |= order.pulsed;
    m_mustEnd -= order.on | order.toggled;

    Order &given = m_orders.emplace_back(std::move(order));
    m_station
        .execute(
            *parseCommand(*TypedLine::split(given.line), m_station.store().current().vocabulary()),
            {.origin = {Cause::User}})
        .then(this, [this, &given](const Outcome &outcome) {
            log(u"%1: %2"_s.arg(given.line, outcome ? u"confirmed"_s : outcome.error().message));
            given.outcome = outcome;
            if (!outcome && given.line == u"all-off") {
                m_ledger.oweEnds(given.off);
                m_owedZeros = given.levelled;
            }
            ++given.finishes;
            checkClaims(given);
        });
}

void Storm::meddle()
{
    const Firmware::Terminals terminals = simulator().terminals();
    // With the reports of both lost, a toggle and a press or a power cut look like neither.
    const auto licenseToggles = [this](RelayMask relays) {
        for (const Order &order : m_orders)
            m_ledger.license(order.toggled & relays, Ledger::Edge::Either);
    };
    const int choice = roll(10);
    if (choice == 0) {
        byHand(u"unplug"_s);
        m_replug.start(Millis(roll(2500)));
    } else if (choice == 1) {
        if (m_subject.writesWhole && m_clock.now() <= m_lastWrite + Weather::longestDelay) {
            m_ledger.license(simulator().relays(), Ledger::Edge::Rise); // A write is on its way.
        }
        licenseToggles(simulator().relays());
        byHand(u"power-cycle"_s);
    } else if (terminals.buttons > 0) {
        const int number = numberOf(roll(terminals.buttons));
        licenseToggles(RelayMask::only(indexOf(number)));
        byHand(u"press %1"_s.arg(number));
        byHand(u"release %1"_s.arg(number));
    } else if (terminals.inputs > 0) {
        const int index = roll(terminals.inputs);
        m_inputs.set(index, !m_inputs.has(index));
        byHand(u"input %1 %2"_s.arg(numberOf(index)).arg(m_inputs.has(index) ? u"on" : u"off"));
    }
}

void Storm::byHand(const QString &line)
{
    log(line);
    std::ignore = simulator().control(u"fault echo off"_s); // What is due by now is not our doing.
    const QScopedValueRollback hand(m_byHand, true);
    if (const Outcome done = simulator().control(line); !done)
        report(done.error().message);
}

} // namespace relaydeck::test
