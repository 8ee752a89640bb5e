#pragma once

#include "app/record/slicer.h"

namespace relaydeck {

/// The latest values of all channels, from live events, in bounded memory.
class Traces
{
public:
    static constexpr qsizetype mostPieces = 3000;

    Traces();
    Q_DISABLE_COPY_MOVE(Traces)
    ~Traces() = default;

    void append(const Event &event) { m_slicer.take(event); }
    void clear();
    /// The last value counts as standing up to `to`, so that must not be in the future.
    Series between(const ChannelKey &key, qint64 from, qint64 to) const;
    /// The time before which pieces of this channel have been dropped.
    qint64 completeFrom(const ChannelKey &key) const;

private:
    void keep(const Slicer::Key &key, const Piece &piece, const Slicer::State &state);

    std::map<Slicer::Key, Series> m_ended;
    Slicer m_slicer;
};

} // namespace relaydeck
