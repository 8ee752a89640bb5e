#pragma once

#include "app/device/event.h"

#include <QMap>

#include <deque>

namespace relaydeck {

/// The values of channels over time, from a stream of events, in bounded memory. Times are seconds
/// since 1970.
class Traces
{
public:
    struct Key {
        /// The board's id or, if it has none, its name.
        QString board;
        ChannelId channel;

        bool operator==(const Key &) const = default;
        bool operator<(const Key &other) const
        {
            return std::tie(board, channel) < std::tie(other.board, other.channel);
        }
    };
    struct Point {
        double time;
        /// NaN while the board is offline.
        double value;
    };
    struct Trace {
        QString title{};
        /// The unit of the latest point.
        QString unit{};
        std::deque<Point> points{};
        double lastValue = 0;
        /// Whether the value has ever changed. Learning it on connecting is no change.
        bool hasMoved = false;
    };
    static constexpr std::size_t mostPoints = 20'000;

    static double secondsOf(const QDateTime &time)
    {
        return static_cast<double>(time.toMSecsSinceEpoch()) / 1000;
    }

    void append(const Event &event);

    const QMap<Key, Trace> &all() const { return m_traces; }
    /// The time before which points have been dropped.
    double completeFrom() const { return m_completeFrom; }
    /// The points between two times, with one added at each end.
    QList<Point> between(const Key &key, double from, double to) const;
    double valueAt(const Key &key, double time) const;

private:
    void add(Trace &trace, Point point);

    QMap<Key, Trace> m_traces;
    /// For each board that is online, the time of its latest event.
    QMap<QString, double> m_present;
    double m_completeFrom = 0;
};

} // namespace relaydeck
