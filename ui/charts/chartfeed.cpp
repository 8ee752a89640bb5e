#include "ui/charts/chartfeed.h"

namespace relaydeck {
namespace {

constexpr Millis chartRetryPause = 5s;

} // namespace

ChartFeed::ChartFeed(PanelContext &context) : m_context(context)
{
    connect(&context, &PanelContext::tracesBroken, this, [this] {
        m_asked.channels.clear();
        emit arrived();
    });
}

bool ChartFeed::isCovered(const ChartQuery &wanted) const
{
    if (wanted.channels != m_asked.channels || wanted.grain < m_asked.grain / 2
        || wanted.grain > m_asked.grain * 2)
        return false;
    const Millis age = m_context.backend().clock().now() - m_askedAt;
    if (!m_past.trouble.isEmpty())
        return age < chartRetryPause;
    if (wanted.from == m_asked.from && wanted.to == m_asked.to)
        return true;
    // A span that has only moved on with the present needs nothing but the live events.
    const Millis moved(wanted.from - m_asked.from);
    return moved == Millis(wanted.to - m_asked.to) && std::chrono::abs(moved - age) < 1s
           && m_asked.to >= m_past.until - 1000
           && std::ranges::all_of(
               wanted.channels,
               [this](const ChannelKey &key) {
                   return m_context.traces().completeFrom(key) <= m_past.until;
               });
}

void ChartFeed::ask(const ChartQuery &query)
{
    m_isAsking = true;
    m_asked = query;
    m_askedAt = m_context.backend().clock().now();
    m_context.backend()
        .ask(request::ReadChart{query})
        .then(this, [this](const Result<ChartData> &data) {
            m_past = data ? *data : ChartData{.trouble = data.error().message};
            m_past.until = std::min(m_past.until, m_asked.to);
            m_isAsking = false;
            QMetaObject::invokeMethod(this, &ChartFeed::arrived, Qt::QueuedConnection);
        });
}

QList<Series> ChartFeed::read(const QList<ChartChannel> &channels, TimeSpan span, Millis grain)
{
    ChartQuery query{{}, span.from, span.to, grain};
    for (const ChartChannel &channel : channels)
        query.channels.append(channel.key);
    if (!m_isAsking && !channels.isEmpty() && !isCovered(query))
        ask(query);

    const qint64 now = m_context.backend().clock().wallTime().toMSecsSinceEpoch();
    QList<Series> all;
    for (const ChartChannel &channel : channels) {
        const auto past = std::ranges::find(m_past.series, channel.key, &Series::key);
        const bool hasPast = past != m_past.series.end();
        Series &series = all.emplace_back(hasPast ? channel.shown(past->within(span.from, span.to))
                                                  : Series{channel.key});
        const Series live = m_context.traces().between(
            channel.key, hasPast ? std::max(span.from, m_past.until) : span.from,
            std::min(span.to, now));
        for (const Piece &piece : channel.shown(live).pieces)
            series.append(piece, grain);
    }
    return all;
}

} // namespace relaydeck
