#include "app/station/conditions.h"

#include "app/core/duration.h"

namespace relaydeck {
namespace {

Outcome verdict(bool isSo, const QString &found)
{
    return isSo ? Outcome(Done()) : Error::rejected(found);
}

Outcome checkKnown(const Channel &channel)
{
    if (channel.noValue)
        return Error::unreachable(
            Text::tr("%1 had no good value. %2").arg(channel.name, channel.noValue->text));
    if (channel.isKnown())
        return Done();
    return Error::unreachable((channel.certainty == Certainty::Stale
                                   ? Text::tr("The value of %1 was stale.")
                                   : Text::tr("The value of %1 was not known."))
                                  .arg(channel.name));
}

Outcome checkState(const when::Changes &wanted, const Channel &channel, Instant now)
{
    if (wanted.to != channel.isOn())
        return Error::rejected(
            (channel.isOn() ? Text::tr("%1 was on.") : Text::tr("%1 was off.")).arg(channel.name));
    const Millis held = now - channel.heldSince;
    return verdict(held >= wanted.lasting,
                   (channel.isOn() ? Text::tr("%1 was known to be on for only %2.")
                                   : Text::tr("%1 was known to be off for only %2."))
                       .arg(channel.name, formatTimeLeft(held)));
}

} // namespace

Surroundings Surroundings::of(const BoardSet &boards, std::optional<Location> location)
{
    return {boards.clock(), location, [&boards](const QString &id) -> const BoardState * {
                const Device *device = boards.find(id);
                return device ? &device->state() : nullptr;
            }};
}

const Channel *Surroundings::channelOf(const Subject &subject) const
{
    const BoardState *state = subject.channel ? stateOf(subject.board) : nullptr;
    return state && subject.channel->index < state->count(subject.channel->kind)
               ? &state->channel(*subject.channel)
               : nullptr;
}

Outcome checkCondition(const When &condition, const Surroundings &surroundings, bool wasMet)
{
    const std::optional<Subject> subject = subjectOf(condition);
    if (!subject) {
        const Site site = surroundings.site();
        const QDateTime now = surroundings.clock.wallTime();
        const auto *between = std::get_if<when::Between>(&condition);
        return verdict(
            between && between->includes(now, site),
            Text::tr("The time was %1.").arg(now.toTimeZone(site.zone).toString(u"HH:mm")));
    }

    const BoardState *state = surroundings.stateOf(subject->board);
    const Channel *channel = surroundings.channelOf(*subject);
    if (!state || (subject->channel && !channel))
        return Error::unreachable(Text::tr("Its board was being connected anew."));
    if (const auto *link = std::get_if<when::Link>(&condition))
        return verdict(state->link() == (link->online ? LinkState::Online : LinkState::Offline),
                       Text::tr("%1 was %2.").arg(state->name(), wordsFor(state->link())));

    const Outcome known = checkKnown(*channel);
    if (std::holds_alternative<when::Lost>(condition))
        return verdict(!known, Text::tr("%1 had a good value.").arg(channel->name));
    if (std::holds_alternative<when::Pressed>(condition))
        return Error::rejected({});
    if (!known)
        return known;
    if (const auto *crossing = std::get_if<when::Crosses>(&condition))
        return verdict(
            crossing->isMet(channel->value, wasMet),
            Text::tr("%1 was at %2.").arg(channel->name, channel->scale().format(channel->value)));
    return checkState(std::get<when::Changes>(condition), *channel, surroundings.clock.now());
}

Outcome checkTrigger(When trigger, const BoardSet &boards, bool wasMet)
{
    if (auto *change = std::get_if<when::Changes>(&trigger))
        change->lasting = 0ms;
    return checkCondition(trigger, Surroundings::of(boards), wasMet);
}

} // namespace relaydeck
