#include "app/workspace/week.h"

#include "app/command/sentence.h"
#include "app/workspace/parsedcontroller.h"
#include "app/workspace/parsedrule.h"
#include "app/workspace/scenes.h"

#include <QScopedValueRollback>

#include <QLocale>

namespace relaydeck {
namespace {

/// Enough for a rule that pulses every five minutes.
constexpr qsizetype mostEdgesOfARule = 5000;
constexpr qsizetype mostEdges = 200'000;
constexpr int mostLinesOfARun = 20'000;

/// A board's place in the workspace, and a relay's index.
using RelayPlace = std::pair<int, int>;

struct Edge {
    RelayPlace relay;
    /// At first relative to the firing; since 1970 once the firing's time has been added.
    Millis time;
    bool on;
    bool isCertain;
    QString rule{};
};

/// Steps through a script without switching anything, and collects its relays' ons and offs.
class DryRun
{
public:
    DryRun(const Workspace &workspace, bool isCertain)
        : m_workspace(workspace), m_isCertain(isCertain)
    {
    }

    /// Nothing if the run is too long.
    std::optional<QList<Edge>> edgesOf(const Script &script)
    {
        int lines = 0;
        for (ScriptCursor cursor(script); !cursor.isAtEnd(); cursor.advance()) {
            if (++lines > mostLinesOfARun)
                return std::nullopt;
            const Script::Statement &statement = cursor.line().statement;
            if (const auto *command = std::get_if<Command>(&statement))
                std::visit([this](const auto &given) { take(given); }, *command);
            else if (const auto *wait = std::get_if<Script::Wait>(&statement))
                m_now += wait->duration;
            else if (const auto *until = std::get_if<Script::WaitFor>(&statement)) {
                m_now += until->timeout.value_or(0ms);
                m_isCertain = false;
            }
        }
        return m_edges;
    }

private:
    void add(const ChannelList &relays, bool on, Millis delay = 0ms)
    {
        for (const BoardChannels &part : relays) {
            for (const int index : part.channels.indices())
                m_edges.append({{*m_workspace.catalog().findId(part.board), index},
                                m_now + delay,
                                on,
                                m_isCertain});
        }
    }

    void take(const command::Switch &given)
    {
        add(given.relays, given.on, given.after.value_or(0ms));
    }

    void take(const command::Pulse &given)
    {
        // A script waits for its own earlier pulse on a relay.
        for (const BoardChannels &part : given.relays) {
            for (const int index : part.channels.indices())
                m_now = std::max(m_now, m_pulseEnds[{part.board, index}]);
        }
        const Millis length = given.length.value_or(0ms);
        add(given.relays, true);
        add(given.relays, false, length);
        for (const BoardChannels &part : given.relays) {
            for (const int index : part.channels.indices())
                m_pulseEnds[{part.board, index}] = m_now + length;
        }
    }

    void take(const command::Set &given)
    {
        for (const BoardChannels &part : given.relays)
            take(command::AllOff{part.board});
        add(given.relays, true);
    }

    void take(const command::AllOff &given)
    {
        for (const Catalog::BoardNames &board : m_workspace.catalog().boards()) {
            if (given.board.isEmpty() || given.board == board.id)
                add({{board.id, RelayMask::first(board.count(ChannelKind::Relay))}}, false);
        }
    }

    void take(const command::ApplyScene &given)
    {
        const auto outputs =
            outputsOf(*std::ranges::find(m_workspace.automation().scenes, given.scene, &Scene::id),
                      m_workspace);
        if (outputs) {
            for (const BoardOutputs &own : *outputs) {
                add({{own.board, own.off}}, false);
                add({{own.board, own.on}}, true);
            }
        }
    }

    /// The direction of a toggle is not known, so it becomes an uncertain period of zero length.
    void take(const command::Toggle &given)
    {
        const QScopedValueRollback unsure(m_isCertain, false);
        add(given.relays, true);
        add(given.relays, false);
    }

    void take(const command::Cycle &given)
    {
        add(given.relays, false);
        m_now += given.length.value_or(command::Cycle::defaultLength);
        add(given.relays, true);
    }

    void take(const command::Hold &given) { add(given.relays, true); }

    void take(const command::Override &given)
    {
        add(given.relays, given.on);
        add(given.relays, false, given.duration);
    }

    void take(const command::Auto & /*switchesNothingItself*/) {}

    /// A command with relays must have a function of its own above.
    template <typename Other>
    void take(const Other & /*switchesNoRelay*/)
    {
        static_assert(!requires { &Other::relays; });
    }

    const Workspace &m_workspace;
    bool m_isCertain;
    Millis m_now = 0ms;
    std::map<std::pair<QString, int>, Millis> m_pulseEnds;
    QList<Edge> m_edges;
};

std::optional<QList<Edge>> edgesOf(const Rule &rule, const Workspace &workspace, const Site &site,
                                   const QDateTime &from, const QDateTime &to)
{
    const Result<ParsedRule> parsed = ParsedRule::from(rule, workspace);
    if (!rule.enabled || !parsed || subjectOf(parsed->when))
        return QList<Edge>();
    const std::optional<QList<Edge>> run =
        DryRun(workspace, parsed->conditions.isEmpty()).edgesOf(parsed->script);
    if (!run || run->isEmpty())
        return run;
    QList<Edge> edges;
    for (QDateTime firing = nextFiring(parsed->when, from, site); firing.isValid() && firing < to;
         firing = nextFiring(parsed->when, firing, site)) {
        for (Edge edge : *run) {
            edge.time += Millis(firing.toMSecsSinceEpoch());
            edge.rule = rule.name;
            edges.append(edge);
        }
        if (edges.size() > mostEdgesOfARule)
            return std::nullopt;
    }
    return edges;
}

QList<RelayPlan::Period> periodsOf(QList<Edge> edges, const QDateTime &end)
{
    std::ranges::stable_sort(edges, {}, &Edge::time);
    QList<RelayPlan::Period> periods;
    for (const Edge &edge : std::as_const(edges)) {
        const bool isOn = !periods.isEmpty() && periods.last().isOpenEnded;
        if (isOn) {
            periods.last().to = utcFromMillis(edge.time.count());
            periods.last().isOpenEnded = edge.on;
            periods.last().isCertain = periods.last().isCertain && (edge.on || edge.isCertain);
        }
        if (edge.on)
            periods.append(
                {utcFromMillis(edge.time.count()), end, edge.rule, edge.isCertain, true});
    }
    return periods;
}

/// The times in which all of its spans hold. None for a controller that has no span.
QList<RelayPlan::Period> periodsOf(const QString &name, const QList<When> &conditions,
                                   const Site &site, const QDateTime &start, const QDateTime &end)
{
    QList<when::Between> spans;
    for (const When &condition : conditions) {
        if (const auto *between = std::get_if<when::Between>(&condition))
            spans.append(*between);
    }
    QList<RelayPlan::Period> periods;
    for (QDateTime time = start; time < end && !spans.isEmpty();) {
        RelayPlan::Period period{{}, {}, name, spans.size() == conditions.size()};
        for (const when::Between &between : std::as_const(spans)) {
            const auto [from, to] = between.spanAround(time, site);
            if (!from.isValid())
                return periods;
            period.from = period.from.isValid() ? std::max(period.from, from) : from;
            period.to = period.to.isValid() ? std::min(period.to, to) : to;
        }
        if (period.from < period.to)
            periods.append(period);
        time = period.to;
    }
    return periods;
}

} // namespace

double shareOfDay(const QDateTime &time, const QTimeZone &zone)
{
    return time.toTimeZone(zone).time().msecsSinceStartOfDay() / double(Millis(24h).count());
}

QList<WeekRow> rowsOf(const WeekPlan &plan, const Catalog &catalog, QDate today,
                      const QTimeZone &zone)
{
    const auto clockOf = [&zone](const QDateTime &time) {
        return time.toTimeZone(zone).toString(u"HH:mm");
    };
    QList<WeekRow> rows;
    for (int day = 0; day < 7 && !plan.relays.isEmpty(); ++day) {
        const QDateTime start = today.addDays(day).startOfDay(zone);
        const QDateTime end = today.addDays(day + 1).startOfDay(zone);
        rows.append(
            {day, day == 0 ? Text::tr("Today") : QLocale().toString(start.date(), u"dddd d")});
        for (const RelayPlan &relay : plan.relays) {
            WeekRow row{day, wordsFor(relay.relay, catalog)};
            for (const RelayPlan::Period &period : relay.periods) {
                if (period.to <= start || period.from >= end)
                    continue;
                row.bars.append(
                    {period, period.from < start ? 0 : shareOfDay(period.from, zone),
                     period.to < end ? shareOfDay(period.to, zone) : 1,
                     period.isOpenEnded
                         ? Text::tr("from %1").arg(clockOf(period.from))
                         : Text::tr("%1 to %2").arg(clockOf(period.from), clockOf(period.to))});
            }
            if (!row.bars.isEmpty())
                rows.append(row);
        }
    }
    return rows;
}

WeekPlan planWeek(const Workspace &workspace, const QDateTime &start, const QTimeZone &zone)
{
    const Site site{zone, workspace.automation().location};
    const QDateTime end = start.addDays(7);
    WeekPlan plan;
    std::map<RelayPlace, QList<Edge>> byRelay;
    qsizetype count = 0;
    for (const Rule &rule : workspace.automation().rules) {
        // An extra day at each end catches the periods that cross the start or the end of the week.
        const std::optional<QList<Edge>> edges =
            edgesOf(rule, workspace, site, start.addDays(-1), end.addDays(1));
        if (!edges || count + edges->size() > mostEdges) {
            plan.omitted.append(rule.name);
            continue;
        }
        count += edges->size();
        for (const Edge &edge : *edges)
            byRelay[edge.relay].append(edge);
    }
    std::map<RelayPlace, QList<RelayPlan::Period>> allPeriods;
    for (const auto &[relay, edges] : byRelay)
        allPeriods[relay] = periodsOf(edges, end);
    for (const Controller &controller : workspace.automation().controllers) {
        const Result<ParsedController> parsed = ParsedController::from(controller, workspace);
        if (!controller.enabled || !parsed)
            continue;
        const auto periods = periodsOf(controller.name, parsed->conditions, site, start, end);
        for (const Subject &relay : parsed->relays)
            allPeriods[{*workspace.catalog().findId(relay.board), relay.channel->index}] += periods;
    }
    for (auto &[relay, periods] : allPeriods) {
        periods.removeIf([&](const RelayPlan::Period &period) {
            return period.to < start || period.from >= end;
        });
        if (!periods.isEmpty())
            plan.relays.append(
                {{workspace.catalog().boards().at(relay.first).id, ChannelId::relay(relay.second)},
                 periods});
    }
    return plan;
}

} // namespace relaydeck
