#include "app/record/traces.h"

namespace relaydeck {
namespace {

bool isBefore(double time, const Traces::Point &point)
{
    return time < point.time;
}

} // namespace

void Traces::add(Trace &trace, Point point)
{
    if (!trace.points.empty())
        point.time =
            std::max(point.time, trace.points.back().time); // The clock may have been set back.
    trace.points.push_back(point);
    if (trace.points.size() > mostPoints) {
        trace.points.pop_front();
        m_completeFrom = std::max(m_completeFrom, trace.points.front().time);
    }
}

void Traces::append(const Event &event)
{
    const double time = secondsOf(event.time);
    const QString &board = event.boardId.isEmpty() ? event.board : event.boardId;
    if (const std::optional<ChannelKind> kind = event.channelKind()) {
        Trace &trace = m_traces[{board, {*kind, indexOf(event.number)}}];
        const double value = event.value == u"on" ? 1 : event.value.toDouble();
        trace.hasMoved = trace.hasMoved
                         || (trace.points.empty() ? event.cause != Cause::Connect && value != 0
                                                  : value != trace.lastValue);
        if (trace.title.isEmpty() || !event.isMeasured())
            trace.title = event.subject();
        // Values in different units cannot share a curve, so a new unit starts the trace again.
        if (std::exchange(trace.unit, event.unit()) != event.unit())
            trace.points.clear();
        add(trace, {time, trace.lastValue = value});
        m_present.insert(board, time);
    } else if (event.kind == EventKind::Reading && event.value != u"good") {
        if (const auto trace = m_traces.find({board, *event.channel()}); trace != m_traces.end())
            add(*trace, {time, trace->lastValue = qQNaN()});
    } else if (event.kind == EventKind::Link) {
        const bool away = event.value == u"offline";
        for (const auto &[key, trace] : m_traces.asKeyValueRange()) {
            if (key.board != board)
                continue;
            // Online twice running: the program was killed, some time after its last event.
            if (event.value == u"online" && m_present.contains(board))
                add(trace, {m_present.value(board), qQNaN()});
            add(trace, {time, away ? qQNaN() : trace.lastValue});
        }
        if (event.value == u"online")
            m_present.insert(board, time);
        else
            m_present.remove(board);
    }
}

double Traces::valueAt(const Key &key, double time) const
{
    const auto trace = m_traces.find(key);
    if (trace == m_traces.end())
        return qQNaN();
    const auto after = std::upper_bound(trace->points.begin(), trace->points.end(), time, isBefore);
    return after == trace->points.begin() ? qQNaN() : std::prev(after)->value;
}

QList<Traces::Point> Traces::between(const Key &key, double from, double to) const
{
    const auto trace = m_traces.find(key);
    if (trace == m_traces.end() || to <= from)
        return {};
    const auto first = std::upper_bound(trace->points.begin(), trace->points.end(), from, isBefore);
    QList<Point> points{{from, valueAt(key, from)}};
    std::copy(first, std::upper_bound(first, trace->points.end(), to, isBefore),
              std::back_inserter(points));
    points.append({to, points.last().value});
    return points;
}

} // namespace relaydeck
