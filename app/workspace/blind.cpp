#include "app/workspace/blind.h"

namespace relaydeck {

Result<std::array<Subject, 2>> Blind::relaysIn(const Catalog &catalog) const
{
    const QString place = Text::tr("Blind \"%1\"").arg(name);
    QList<Subject> relays;
    for (const QString &text : {up, down}) {
        const Result<ChannelList> list = parseStoredRelays(text, {catalog});
        if (!list)
            return list.error().at(place);
        relays += singleIndexOf(*list) ? relaydeck::relaysIn(*list) : QList<Subject>();
    }
    if (relays.size() != 2 || relays[0] == relays[1])
        return Error::badInput(Text::tr("It needs one relay for up, and another for down."))
            .at(place);
    if (travel < 1s || travel > longestTravel)
        return Error::badInput(Text::tr("The travel time is from 1 s to 10 min.")).at(place);
    return std::array{relays[0], relays[1]};
}

std::optional<double> BlindState::positionAt(Instant now, Millis travel) const
{
    if (!run)
        return position;
    const double way = 100.0 * double((now - run->since).count()) / double(travel.count());
    if (way < 100 && (!position || !run->isOurs))
        return std::nullopt;
    return std::clamp(position.value_or(50) + (run->isDown ? way : -way), 0.0, 100.0);
}

std::optional<BlindState::Leg> BlindState::legTo(int target, Millis travel) const
{
    const Millis spare = std::max<Millis>(travel / 10, 1s);
    if (!position)
        return Leg{target > 50, travel + spare};
    const double way = target - *position;
    const Millis length(qRound64(double(travel.count()) * std::abs(way) / 100));
    if (target == 0 || target == 100)
        return Leg{target == 100, length + spare};
    // A slow board overshoots by its write time, and a repeated move must not hunt.
    constexpr Millis shortestRun = 300ms;
    return std::abs(way) < 1 || length < shortestRun ? std::nullopt
                                                     : std::optional(Leg{way > 0, length});
}

QString BlindState::inWords(Instant now, Millis travel) const
{
    const std::optional<double> at = positionAt(now, travel);
    if (run) {
        const QString going = run->isDown ? Text::tr("going down") : Text::tr("going up");
        if (at)
            return Text::tr("%1, about %2 %").arg(going).arg(qRound(*at));
        return run->isOurs ? Text::tr("%1, to find its position").arg(going) : going;
    }
    if (!at)
        return Text::tr("position not known");
    if (at == 0 || at == 100)
        return at == 0 ? Text::tr("open") : Text::tr("closed");
    return Text::tr("about %1 % closed").arg(qRound(*at));
}

} // namespace relaydeck
