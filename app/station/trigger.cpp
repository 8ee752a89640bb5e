#include "app/station/trigger.h"

#include "app/boards/boardset.h"

namespace relaydeck {
namespace {

/// Whether the clocks have been put back, and have shown this time of day once already.
bool isInRepeatedHour(const QDateTime &now)
{
    constexpr qint64 longestShift = qint64(3) * 3600;
    const int shift = now.addSecs(-longestShift).offsetFromUtc() - now.offsetFromUtc();
    return shift > 0 && now.addSecs(-shift).offsetFromUtc() != now.offsetFromUtc();
}

} // namespace

void Trigger::prime(const BoardSet &boards)
{
    const auto *crossing = std::get_if<when::Crosses>(&m_when);
    const Device *device = crossing ? boards.find(crossing->board) : nullptr;
    if (!device)
        return;
    const Channel &input = device->state().channel({ChannelKind::AnalogInput, crossing->index});
    if (input.certainty != Certainty::Unknown)
        crosses(*crossing, input.value);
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
               && event.boardId == board;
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
                return event.kind == EventKind::Link && event.boardId == online.board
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
        || !schedule->includes(now.date()) || isInRepeatedHour(now))
        return false;
    m_lastFired = now.date();
    return true;
}

} // namespace relaydeck
