#include "app/station/trigger.h"

#include "app/boards/boardset.h"

namespace relaydeck {

Result<Trigger> Trigger::parse(const QString &text, const BoardSet &boardSet)
{
    const Result<When> when = parseWhen(text, boardSet.catalog());
    if (!when)
        return when.error();
    Trigger trigger(*when);
    if (const auto *crossing = std::get_if<when::Crosses>(&*when)) {
        const Channel &input = boardSet.find(crossing->board)
                                   ->state()
                                   .channel({ChannelKind::AnalogInput, crossing->index});
        if (input.certainty != Certainty::Unknown)
            trigger.crosses(*crossing, input.value);
    }
    return trigger;
}

bool Trigger::crosses(const when::Crosses &crossing, double volts)
{
    const double past = (volts - crossing.threshold) * (crossing.upwards ? 1 : -1);
    const bool beyond = past > (m_beyond == true ? -crossing.hysteresis : 0);
    return std::exchange(m_beyond, beyond) == false && beyond;
}

bool Trigger::firesOn(const Event &event)
{
    const auto isAbout = [&event](const QString &board, ChannelId channel) {
        return event.channelKind() == channel.kind && event.number == numberOf(channel.index)
               && event.board == board;
    };
    const bool matches = std::visit(
        Overloaded{
            [&](const when::Changes &change) {
                return isAbout(change.board, change.channel)
                       && (!change.to || event.value == (*change.to ? u"on" : u"off"));
            },
            [&](const when::Crosses &crossing) {
                return isAbout(crossing.board, {ChannelKind::AnalogInput, crossing.index})
                       && crosses(crossing, event.value.toDouble());
            },
            [&](const when::ComesOnline &online) {
                return event.kind == EventKind::Link && event.board == online.board
                       && event.value == keyOf(LinkState::Online);
            },
            [](const Schedule &) { return false; },
        },
        m_when);
    return matches && event.cause != Cause::Connect && event.cause != Cause::Declared
           && !event.learnedAtConnect;
}

bool Trigger::firesBetween(const QDateTime &before, const QDateTime &now)
{
    constexpr int graceInSeconds = 60;
    const auto *schedule = std::get_if<Schedule>(&m_when);
    if (!schedule)
        return false;
    const QTime time = schedule->time;
    const bool crossed = now.time() >= time && (before.date() < now.date() || before.time() < time);
    // A time that summer time skips is late by the clock on the wall, though no time has been lost.
    const bool prompt =
        time.secsTo(now.time()) < graceInSeconds || before.secsTo(now) < graceInSeconds;
    if (now < before || !crossed || !prompt || now.date() == m_lastFired
        || !schedule->includes(now.date()))
        return false;
    m_lastFired = now.date();
    return true;
}

} // namespace relaydeck
