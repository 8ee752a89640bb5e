#include "app/station/conditions.h"

namespace relaydeck {

Outcome checkCondition(const When &condition, const BoardSet &boards)
{
    const std::optional<Subject> subject = subjectOf(condition);
    const Device *device = subject ? boards.find(subject->board) : nullptr;
    return checkCondition(condition, device ? &device->state() : nullptr, boards.clock());
}

Outcome checkCondition(const When &condition, const BoardState *state, const Clock &clock)
{
    const auto verdict = [](bool isSo, const QString &found) {
        return isSo ? Outcome(Done()) : Error::rejected(found);
    };
    const std::optional<Subject> subject = subjectOf(condition);
    if (!subject) {
        const QTime time = clock.wallTime().toTimeZone(clock.timeZone()).time();
        const auto *between = std::get_if<when::Between>(&condition);
        return verdict(between && between->includes(time),
                       Text::tr("The time was %1.").arg(time.toString(u"HH:mm")));
    }

    if (!state
        || (subject->channel && subject->channel->index >= state->count(subject->channel->kind)))
        return Error::unreachable(Text::tr("Its board was being connected anew."));
    if (const auto *link = std::get_if<when::Link>(&condition))
        return verdict(state->link() == (link->online ? LinkState::Online : LinkState::Offline),
                       Text::tr("%1 was %2.").arg(state->name(), wordsFor(state->link())));

    const Channel &channel = state->channel(*subject->channel);
    if (channel.noValue)
        return Error::unreachable(
            Text::tr("%1 had no good value. %2").arg(channel.name, channel.noValue->text));
    if (!channel.isKnown())
        return Error::unreachable((channel.certainty == Certainty::Stale
                                       ? Text::tr("The value of %1 was stale.")
                                       : Text::tr("The value of %1 was not known."))
                                      .arg(channel.name));
    if (const auto *crossing = std::get_if<when::Crosses>(&condition))
        return verdict(
            crossing->excessOf(channel.value) > 0,
            Text::tr("%1 was at %2.").arg(channel.name, channel.scale().format(channel.value)));
    return verdict(
        std::get<when::Changes>(condition).to == channel.isOn(),
        (channel.isOn() ? Text::tr("%1 was on.") : Text::tr("%1 was off.")).arg(channel.name));
}

} // namespace relaydeck
