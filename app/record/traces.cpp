#include "app/record/traces.h"

namespace relaydeck {
namespace {

/// So that a gauge's trend reaches back two minutes, however fast it is read.
constexpr Millis liveReadingGrain = 100ms;

} // namespace

Traces::Traces() : m_slicer(std::bind_front(&Traces::keep, this)) {}

void Traces::keep(const Slicer::Key &key, const Piece &piece, const Slicer::State & /*state*/)
{
    Series &series = m_ended[key];
    series.append(piece, key.channel.isMeasured() ? liveReadingGrain : 0ms);
    if (series.pieces.size() > mostPieces)
        series.pieces.removeFirst();
}

void Traces::clear()
{
    m_ended.clear();
    m_slicer = Slicer(std::bind_front(&Traces::keep, this));
}

Series Traces::between(const ChannelKey &key, qint64 from, qint64 to) const
{
    Series series;
    for (auto entry = m_slicer.states().lower_bound({key});
         entry != m_slicer.states().end() && entry->first.channel == key; ++entry) {
        if (!entry->second.value)
            continue;
        if (const auto ended = m_ended.find(entry->first); ended != m_ended.end())
            series = ended->second.within(from, to);
        series.unit = entry->first.unit;
        for (const Piece &open : Slicer::openPieces(entry->first, entry->second, to)) {
            if (const std::optional<Piece> inside = open.within(from, to + 1))
                series.append(*inside);
        }
    }
    series.key = key;
    return series;
}

qint64 Traces::completeFrom(const ChannelKey &key) const
{
    qint64 from = 0;
    for (auto entry = m_ended.lower_bound({key});
         entry != m_ended.end() && entry->first.channel == key; ++entry) {
        if (entry->second.pieces.size() == mostPieces)
            from = std::max(from, entry->second.pieces.first().from);
    }
    return from;
}

} // namespace relaydeck
