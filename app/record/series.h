#pragma once

// What a channel did over time, and the figures of that. Times are milliseconds since 1970.

#include "app/device/channelkey.h"

namespace relaydeck {

/// The statistics of a stretch of time. Those of two stretches add up exactly. A relay or an input
/// has the value 1 while it is on.
struct Figures {
    /// For how long the value was known. Only that time counts for the mean.
    Millis known = 0ms;
    /// The sum of each value times the milliseconds for which it stood.
    double total = 0;
    std::optional<double> lowest{};
    std::optional<double> highest{};
    /// The gaps before which a relay was on, and after which it was found on.
    Millis assumedOn = 0ms;
    int starts = 0;
    int operations = 0;
    /// They include a share of a summed-up piece, which stands for more time than was asked about.
    bool isEstimate = false;

    std::optional<double> mean() const;
    Millis timeOn() const { return Millis(qRound64(total)) + assumedOn; }
    Figures &operator+=(const Figures &other);

    RELAYDECK_FIELDS(known, total, lowest, highest, assumedOn, starts, operations, isEstimate)
};

/// A stretch with one value, or with none, or several such stretches summed up.
struct Piece {
    qint64 from = 0;
    qint64 to = 0;
    Figures figures{};
    /// Why the value is not known for some or all of it.
    QString gap{};

    Millis length() const { return Millis(to - from); }
    bool hasGap() const { return !gap.isEmpty() && figures.known < length(); }
    /// Takes in a piece that follows it, or lies in it.
    void absorb(const Piece &other);
    /// Its part from `start` up to, but without, `end`. Exact unless it is summed up.
    std::optional<Piece> within(qint64 start, qint64 end) const;

    RELAYDECK_FIELDS(from, to, figures, gap)
};

struct Series {
    ChannelKey key{};
    QString boardName{};
    /// At the terminal.
    QString unit{};
    /// In order, and without overlap.
    QList<Piece> pieces{};

    /// Pieces that fit into `grain` together become one, which keeps their peaks and pulses.
    void append(Piece piece, Millis grain = 0ms);
    Series within(qint64 from, qint64 to) const;
    /// Null outside the series. At an edge, the piece that starts there.
    const Piece *pieceAt(qint64 time) const;
    Figures figures() const;
    /// Each run of pieces that lack values, as one.
    QList<Piece> gaps() const;

    RELAYDECK_FIELDS(key, boardName, unit, pieces)
};

/// The time nearest to this one, and within reach, at which a relay or an input has switched or a
/// gap has begun or ended. Else the time itself.
qint64 snapped(qint64 time, Millis reach, const QList<Series> &all);

} // namespace relaydeck
