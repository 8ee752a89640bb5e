#include "app/station/control/demand.h"

#include "app/command/sentence.h"
#include "app/command/whentext.h"
#include "app/station/clocktrigger.h"

#include <QLocale>

namespace relaydeck {
namespace {

/// What one condition adds to a judgement.
struct Finding {
    /// Empty if its value is missing.
    std::optional<bool> isMet{};
    /// What would change it: "until Air reaches 22 °C", "while Window is off".
    QString outlook{};
    std::optional<Instant> next{};
};

Finding findSpan(const when::Between &between, const Surroundings &surroundings)
{
    const Clock &clock = surroundings.clock;
    const QDateTime now = clock.wallTime();
    const auto [from, to] = between.spanAround(now, surroundings.site());
    // Nothing tells us when the clock is set.
    const Instant nextLook = clock.now() + ClockTrigger::checkInterval;
    if (!from.isValid())
        return {false, Text::tr("until the season gives it time"), nextLook};
    const QDateTime change = from <= now ? to : from;
    return {from <= now, Text::tr("until %1").arg(clockTimeOf(change, clock)),
            std::min(nextLook, clock.now() + Millis(now.msecsTo(change)))};
}

QString outlookOf(When condition, bool isMet, const Catalog &catalog)
{
    auto *crossing = std::get_if<when::Crosses>(&condition);
    if (crossing && crossing->until && isMet) {
        const Subject gauge = *subjectOf(condition);
        const GaugeLevel level = GaugeLevel::of(*crossing, gauge.channelIn(catalog).scale);
        return Text::tr("until %1 reaches %2 %3")
            .arg(wordsFor(gauge, catalog), level.until, level.unit);
    }
    if (crossing)
        crossing->until.reset();
    return (isMet ? Text::tr("while %1") : Text::tr("until %1"))
        .arg(stateInWords(condition, catalog));
}

Finding find(const When &condition, bool wasMet, const Surroundings &surroundings,
             const Catalog &catalog)
{
    if (const auto *between = std::get_if<when::Between>(&condition))
        return findSpan(*between, surroundings);
    const Channel *channel = surroundings.channelOf(*subjectOf(condition));
    const Outcome checked = checkCondition(condition, surroundings, wasMet);
    const bool isMissing = !checked && checked.error().kind == Error::Kind::Unreachable;
    // A relay that cannot be read is in doubt for the moment of each write, which is no gap.
    if (isMissing && !(channel && channel->pending))
        return {};
    const bool isMet = isMissing ? wasMet : bool(checked);
    Finding finding{isMet, outlookOf(condition, isMet, catalog).trimmed()};
    if (channel && channel->heldSince + lastingOf(condition) > surroundings.clock.now())
        finding.next = channel->heldSince + lastingOf(condition);
    return finding;
}

} // namespace

Judgement judge(const QList<When> &conditions, const QList<bool> &sides,
                const Surroundings &surroundings, const Catalog &catalog)
{
    Judgement judgement;
    Demand &demand = judgement.demand;
    QStringList met;
    for (qsizetype place = 0; const When &condition : conditions) {
        const bool wasMet = sides.value(place++);
        const Finding finding = find(condition, wasMet, surroundings, catalog);
        demand.sides.append(finding.isMet.value_or(wasMet));
        if (finding.next)
            judgement.next = std::min(*finding.next, judgement.next.value_or(Instant::max()));

        if (const auto *crossing = std::get_if<when::Crosses>(&condition);
            crossing && crossing->until) {
            demand.hasLevel = true;
            demand.isPastLevel =
                demand.isPastLevel
                || (finding.isMet.has_value() && !checkCondition(condition, surroundings, true));
        }
        if (!finding.isMet && demand.missing.isEmpty())
            demand.missing = wordsFor(*subjectOf(condition), catalog);
        if (finding.isMet == true)
            met.append(finding.outlook);
        if (finding.isMet == false && !std::exchange(demand.isRuledOut, true))
            demand.reason = Text::tr("Off %1.").arg(finding.outlook);
    }

    demand.isMet = met.size() == conditions.size();
    if (demand.isMet)
        demand.reason = Text::tr("On %1.").arg(met.join(u", "));
    else if (!demand.missing.isEmpty())
        demand.reason = Text::tr("Off, since %1 has no good value.").arg(demand.missing);
    return judgement;
}

QString clockTimeOf(const QDateTime &time, const Clock &clock)
{
    const Millis ahead(clock.wallTime().msecsTo(time));
    const QString far = ahead < 6 * 24h ? u"ddd HH:mm"_s : u"d MMM HH:mm"_s;
    return QLocale().toString(time.toTimeZone(clock.timeZone()), ahead < 20h ? u"HH:mm"_s : far);
}

} // namespace relaydeck
