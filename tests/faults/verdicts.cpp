#include "tests/faults/storm.h"

namespace relaydeck::test {
namespace {

/// Loxone's inputs are asked for again once a minute.
constexpr Millis timeToRecover = 70s;

} // namespace

void Storm::noteOutput(const QString &change)
{
    log(u"    the board: "_s + change);
    const int index = indexOf(change.section(u' ', 1, 1).toInt());
    if (change.startsWith(u"analog-out "))
        noteLevel(index, qRound(change.section(u' ', 2, 2).toDouble()));
    if (!change.startsWith(u"relay "))
        return;
    const bool on = change.endsWith(u" on");
    if (m_byHand) {
        m_ledger.noteEdgeByHand(index, on);
        m_mustEnd.set(index, false);
    } else if (!m_ledger.noteEdge(index, on) && !m_subject.lacksChecksum) {
        report(u"unasked or doubled: "_s + change);
    }
}

void Storm::noteLevel(int index, int level)
{
    m_levels[index] = level;
    m_levelsOfRound.insert({index, level});
    const auto asksForIt = [&](const Order &order) {
        return order.levelled.has(index) && order.level == level;
    };
    const bool isOwedZero = level == 0 && m_owedZeros.has(index);
    if (!m_byHand && std::ranges::none_of(m_orders, asksForIt)
        && !m_levelsShown.contains({index, level}) && !isOwedZero)
        report(u"unasked: analog output %1 at %2"_s.arg(numberOf(index)).arg(level));
}

// A board that is written whole gets back what Relaydeck shows as known, even if a power cut that
// went unseen has made that wrong. A due off takes the stale relays off with it, and none on.
void Storm::noteRequest()
{
    if (!m_subject.writesWhole)
        return;
    for (const int index :
         state().channelsWhere(ChannelKind::AnalogOutput, &Channel::isKnown).indices())
        m_levelsShown.insert(
            {index, qRound(state().channel({ChannelKind::AnalogOutput, index}).value)});
    const RelayMask known = state().relaysWhere(&Channel::isKnown);
    const RelayMask wrong = (state().relaysOn() ^ simulator().relays()) & known;
    const bool isOffDue = state()
                              .relaysWhere([this](const Channel &relay) {
                                  return relay.computerTimer
                                         && relay.computerTimer->remaining(m_clock.now()) == 0ms
                                         && !relay.computerTimer->switchesOn;
                              })
                              .any();
    const Millis flight = 2 * Weather::longestDelay;
    if (state().relaysWhere([](const Channel &relay) { return relay.pending.has_value(); }).any()) {
        m_ledger.license(wrong & state().relaysOn(), Ledger::Edge::Rise, flight);
        m_ledger.license(wrong - state().relaysOn(), Ledger::Edge::Fall, flight);
        if (isOffDue)
            m_ledger.license(simulator().relays() - known, Ledger::Edge::Fall, flight);
        m_unsettled |= wrong;
        m_lastWrite = m_clock.now();
    }
}

// Each gauge's register holds the gauge's number. A relay's state may be as old as a few stalls.
void Storm::checkReading(const Event &event)
{
    const std::optional<ChannelId> id = event.channelKind() ? event.channel() : std::nullopt;
    if (!id || !state().channel(*id).isKnown())
        return;
    const Channel &shown = state().channel(*id);
    const Instant oldest = m_clock.now() - 3 * m_weather.longestStall;
    if ((id->kind == ChannelKind::AnalogInput && qRound(shown.value) != numberOf(id->index))
        || (id->kind == ChannelKind::Relay
            && !m_ledger.haveBeen(shown.isOn(), oldest).has(id->index)))
        report(u"the panel lies: %1 reads %2"_s.arg(shown.name).arg(shown.value));
}

void Storm::checkClaims(const Order &order)
{
    ++(*order.outcome ? m_confirmed : m_failed);
    if (order.writesSetting)
        m_settingWritten = *order.outcome ? std::optional(order.level) : std::nullopt;
    for (const int index : order.pulsed.indices())
        m_pulsedAt.at(index) = order.given;
    if (m_subject.isMute
        && state()
               .relaysWhere(
                   [](const Channel &relay) { return relay.certainty == Certainty::Confirmed; })
               .any())
        report(u"a mute board is shown as confirmed"_s);
    if (!*order.outcome || m_subject.lacksChecksum || m_subject.isMute)
        return;
    const RelayMask missed = (order.on - m_ledger.haveBeen(true, order.given))
                             | (order.off - m_ledger.haveBeen(false, order.given));
    if (missed.any())
        report(u"lost silently: \"%1\" was confirmed, but relay %2 never followed"_s.arg(
            order.line, missed.toText()));
    for (const int index : order.levelled.indices()) {
        if (m_levels[index] != order.level && !m_levelsOfRound.contains({index, order.level}))
            report(u"lost silently: \"%1\" was confirmed, but analog output %2 never followed"_s
                       .arg(order.line)
                       .arg(numberOf(index)));
    }
}

void Storm::checkToggles()
{
    for (const int index :
         (state().allRelays() - m_unsettled - m_ledger.touchedByHand()).indices()) {
        int toggles = 0;
        bool alone = m_timedUntil.at(index) < m_clock.now() && !m_ledger.owedEnds().has(index);
        for (const Order &order : m_orders) {
            toggles += order.toggled.has(index) && *order.outcome ? 1 : 0;
            alone = alone && !(order.on | order.off).has(index);
        }
        if (alone && m_ledger.edgesOf(index) < toggles && !m_subject.lacksChecksum
            && !m_subject.isMute)
            report(u"lost silently: a toggle of relay %1"_s.arg(numberOf(index)));
    }
}

void Storm::endRound()
{
    const auto allFinished = [this] {
        return std::all_of(m_orders.begin(), m_orders.end(),
                           [](const Order &order) { return order.finishes > 0; });
    };
    if (!m_clock.advanceUntil(allFinished, 5min))
        return report(u"a reply never finished"_s);
    m_clock.advance(Weather::longestDelay);
    checkToggles();
    RelayMask later;
    for (auto order = m_orders.rbegin(); order != m_orders.rend(); ++order) {
        if (order->finishes != 1)
            report(u"\"%1\" finished %2 times"_s.arg(order->line).arg(order->finishes));
        if (*order->outcome)
            m_mustEnd |= order->pulsed - later - m_ledger.touchedByHand();
        later |= order->on | order->toggled
                 | (order->line.contains(u"--after") ? state().allRelays() : RelayMask());
    }
    RelayMask ended;
    for (const int index : state().allRelays().indices()) {
        if (m_timedUntil.at(index) == Instant::max())
            m_timedUntil.at(index) = m_clock.now() + 10s;
        else if (m_timedUntil.at(index) < m_clock.now() && !state().relay(index).computerTimer
                 && !state().relay(index).delayTimer)
            ended.set(index);
    }
    // To a mute board an off counts as done once it is sent, so it may still be on its way.
    if (m_subject.isMute)
        m_ledger.license(ended & m_ledger.owedEnds(), Ledger::Edge::Fall, Weather::longestDelay);
    m_ledger.forgiveEnds(ended);
    m_orders.clear();
    m_levelsOfRound = {m_levels.begin(), m_levels.end()};
    m_levelsShown.clear();
    m_ledger.endRound();
}

void Storm::calmDown()
{
    if (!breach().isEmpty())
        return;
    log(u"the faults stop"_s);
    m_weather.percent = 0;
    m_weather.echoes = false;
    m_clock.advance(timeToRecover);

    if (!state().isUsable())
        return report(u"it did not come back: "_s + state().trouble()->message);
    const auto isConfirmed = [](const Channel &channel) {
        return channel.certainty == Certainty::Confirmed;
    };
    if (const RelayMask lies =
            (state().relaysOn() ^ simulator().relays()) & state().relaysWhere(isConfirmed);
        lies.any())
        report(u"the panel lies about relay "_s + lies.toText());
    const RelayMask inputsShown = state().channelsWhere(ChannelKind::Input, &Channel::isOn);
    if (const RelayMask lies =
            (inputsShown ^ m_inputs) & state().channelsWhere(ChannelKind::Input, isConfirmed);
        lies.any() && simulator().terminals().inputs > 0)
        report(u"the panel lies about input "_s + lies.toText());
    if (state()
            .relaysWhere([](const Channel &relay) { return relay.pending || relay.countdown(); })
            .any()
        && !m_subject.lacksChecksum)
        report(u"a pending write or a countdown has outlived its command"_s);
    RelayMask stuck = m_subject.isMute ? RelayMask() : m_mustEnd & simulator().relays();
    // Noise can switch a relay on again once its pulse has ended.
    for (const int index : m_subject.lacksChecksum ? stuck.indices() : RelayMask().indices())
        stuck -= m_ledger.haveBeen(false, m_pulsedAt.at(index) + 1s) & RelayMask::only(index);
    if (stuck.any())
        report(u"a pulse never ended on relay "_s + stuck.toText());
    m_owedZeros = {};
    checkLevelsAndSetting();
}

void Storm::checkLevelsAndSetting()
{
    for (int index = 0; index < state().count(ChannelKind::AnalogOutput); ++index) {
        if (const Channel &shown = state().channel({ChannelKind::AnalogOutput, index});
            shown.certainty == Certainty::Confirmed && qRound(shown.value) != m_levels[index])
            report(u"the panel lies about analog output %1"_s.arg(numberOf(index)));
    }
    if (!m_settingWritten)
        return;
    give({.line = u"config"_s});
    endRound();
    const QString line = m_subject.setting.arg(*m_settingWritten);
    const QString key = line.section(u' ', 0, 0);
    if (*state().findSetting(key)->parse(line.section(u' ', 1)) != state().settings().value(key))
        report(u"lost silently: the setting "_s + line);
}

void Storm::passADay()
{
    constexpr Millis length = 18h;
    const RelayMask relay = RelayMask::only(0);
    give({.line = u"all-off"_s,
          .off = state().allRelays(),
          .levelled = RelayMask::first(state().count(ChannelKind::AnalogOutput))});
    endRound();
    bool wentAway = false;
    const QObject listener;
    connect(&state(), &BoardState::conditionChanged, &listener,
            [&] { wentAway = wentAway || !state().isUsable(); });

    give({.line = u"pulse 1 18h"_s, .on = relay});
    m_clock.advance(length - 1s);
    const bool lasted = simulator().relays() == relay;
    m_ledger.license(relay, Ledger::Edge::Fall);
    m_clock.advance(2s);
    if (!lasted || simulator().relays().any())
        report(u"a pulse of 18 h did not last 18 h"_s);
    endRound();
    m_clock.advance(24h - length);
    if (wentAway)
        report(u"the board went offline on a calm day"_s);
}

} // namespace relaydeck::test
