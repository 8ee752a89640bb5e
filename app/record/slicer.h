#pragma once

#include "app/device/event.h"
#include "app/record/series.h"

#include <functional>
#include <map>
#include <set>

namespace relaydeck {

/// Cuts a stream of events into the pieces of each channel. Only changes are events, so a value
/// stands until the next one, until its board goes away, or until Relaydeck stops watching.
class Slicer
{
public:
    /// Values in different units cannot share a series.
    struct Key {
        ChannelKey channel{};
        QString unit{};
        bool operator<(const Key &other) const
        {
            return std::tie(channel, unit) < std::tie(other.channel, other.unit);
        }
    };
    /// These numbers are stored.
    enum class Status {
        Known = 0,
        Missing = 1,
        /// The clock is being set: the time up to its new one has never passed.
        Skipped = 2
    };
    /// The piece of a channel that has not ended yet.
    struct State {
        qint64 since = 0;
        Status status = Status::Missing;
        /// The last one, which outlasts a gap.
        std::optional<double> value{};
        QString gap{};
        /// When the board came back. The value stands again from then, unless a new one is found.
        std::optional<qint64> backAt{};
        /// Whether a change has begun it.
        bool isChange = false;

        bool operator==(const State &) const = default;
    };
    using States = std::map<Key, State>;
    /// Gets each piece that has ended, with the state that it had.
    using Sink = std::function<void(const Key &, const Piece &, const State &)>;

    /// The values of link events without a board, which mark where watching was broken off.
    static constexpr auto stoppedMark = "stopped"_L1;
    /// The first has the new time as its name.
    static constexpr auto oldTimeMark = "clock-set-from"_L1;
    static constexpr auto newTimeMark = "clock-set-to"_L1;
    /// The values of link events with a number, and with a channel's kind as their name.
    static constexpr auto unknownMark = "unknown"_L1;
    static constexpr auto knownMark = "known"_L1;

    explicit Slicer(Sink sink, States states = {});

    void take(const Event &event);
    const States &states() const { return m_states; }
    /// The pieces that the state would make if it ended at this time.
    static QList<Piece> openPieces(const Key &key, const State &state, qint64 until);

private:
    void takeValue(const ChannelKey &channel, const Event &event, qint64 time);
    void takeLink(const QString &board, const Event &event, qint64 time);
    void takeMark(const Event &mark, qint64 time);
    void takeDoubt(const ChannelKey &channel, bool isKnown, qint64 time);
    void close(const Key &key, State &state, qint64 time, std::optional<double> found = {});
    void lose(const Key &key, State &state, qint64 time, const QString &reason);

    Sink m_sink;
    States m_states;
    /// The boards that are usable, but have yet to be called online.
    std::set<QString> m_unproven;
};

} // namespace relaydeck
