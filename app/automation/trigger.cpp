#include "app/automation/trigger.h"

#include "app/boards/deck.h"
#include "app/core/volts.h"

#include <QRegularExpression>

namespace relaydeck {

Result<Trigger> Trigger::parse(const QString &text, const Deck &deck)
{
    const auto match = [tidy = text.simplified()](const QString &pattern) {
        return QRegularExpression(QRegularExpression::anchoredPattern(pattern),
                                  QRegularExpression::CaseInsensitiveOption)
            .match(tidy);
    };
    Trigger trigger;
    if (const auto at = match(uR"(at (\d\d?:\d\d)(?: (.+))?)"_s); at.hasMatch()) {
        const Outcome read = trigger.parseSchedule(at.captured(1), at.captured(2));
        return read ? Result(trigger) : read.error();
    }
    if (const auto online = match(u"online (.+)"_s); online.hasMatch()) {
        const Result<Device *> board = deck.named(online.captured(1));
        if (!board)
            return board.error();
        trigger.m_board = (*board)->name();
        trigger.m_value = keyOf(LinkState::Online);
        return trigger;
    }

    const auto level = match(u"(input|relay) (.+) (on|off|changes)"_s);
    const auto analog = match(u"(analog) (.+) (above|below) (.+?)(?: hysteresis (.+))?"_s);
    if (!level.hasMatch() && !analog.hasMatch())
        return Error::badInput(Text::tr("Write the trigger like: input Bench/1 on, analog Plant/1 "
                                        "above 7.5V, online Bench, or at 06:30 mon,tue."));
    const auto &found = level.hasMatch() ? level : analog;
    const ChannelKind kind = analog.hasMatch()                         ? ChannelKind::AnalogInput
                             : found.captured(1).toLower() == u"input" ? ChannelKind::Input
                                                                       : ChannelKind::Relay;
    const Result<BoardChannel> channel = selectOne(found.captured(2), deck, nullptr, kind);
    const Result<double> threshold = analog.hasMatch() ? parseVolts(analog.captured(4)) : 0.0;
    const Result<double> hysteresis = analog.hasCaptured(5) ? parseVolts(analog.captured(5)) : 0.1;
    if (!channel || !threshold || !hysteresis)
        return !channel ? channel.error() : (threshold ? hysteresis : threshold).error();
    const QString word = found.captured(3).toLower();
    trigger.m_board = channel->device->name();
    trigger.m_kind = static_cast<EventKind>(kind);
    trigger.m_number = numberOf(channel->id.index);
    trigger.m_value = word == u"changes" ? QString() : word;
    trigger.m_above = word == u"above";
    trigger.m_threshold = *threshold;
    trigger.m_hysteresis = *hysteresis;
    if (channel->channel().certainty != Certainty::Unknown)
        trigger.m_beyond = trigger.m_above ? channel->channel().value > *threshold
                                           : channel->channel().value < *threshold;
    return trigger;
}

Outcome Trigger::parseSchedule(const QString &time, const QString &days)
{
    static const QStringList names = u"mon tue wed thu fri sat sun"_s.split(u' ');
    m_time = QTime::fromString(time, u"H:mm");
    for (const QString &day : days.toLower().replace(u',', u' ').split(u' ', Qt::SkipEmptyParts))
        m_days.append(static_cast<int>(names.indexOf(day.left(3))) + 1);
    if (!m_time.isValid() || m_days.contains(0))
        return Error::badInput(Text::tr("Write the time like 06:30, and the days like mon,tue."));
    return Done();
}

bool Trigger::firesOn(const Event &event)
{
    if (isScheduled() || event.kind != m_kind || event.number != m_number || event.board != m_board)
        return false;
    const bool isChange =
        event.cause != Cause::Connect && event.cause != Cause::Declared && !event.learnedAtConnect;
    if (m_kind != EventKind::AnalogInput)
        return isChange && (m_value.isEmpty() || event.value == m_value);
    const double past = (event.value.toDouble() - m_threshold) * (m_above ? 1 : -1);
    const bool beyond = past > (m_beyond == true ? -m_hysteresis : 0);
    return std::exchange(m_beyond, beyond) == false && beyond && isChange;
}

bool Trigger::firesBetween(const QDateTime &before, const QDateTime &now)
{
    constexpr int graceInSeconds = 60;
    const bool crossed =
        now.time() >= m_time && (before.date() < now.date() || before.time() < m_time);
    // A time that summer time skips is late by the clock on the wall, though no time has been lost.
    const bool prompt =
        m_time.secsTo(now.time()) < graceInSeconds || before.secsTo(now) < graceInSeconds;
    if (!isScheduled() || now < before || !crossed || !prompt || now.date() == m_lastFired
        || (!m_days.isEmpty() && !m_days.contains(now.date().dayOfWeek())))
        return false;
    m_lastFired = now.date();
    return true;
}

} // namespace relaydeck
