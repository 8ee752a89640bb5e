#pragma once

#include "app/record/historydatabase.h"
#include "app/record/slicer.h"

#include <QTimeZone>

namespace relaydeck {

/// The hours of a time zone, some of which begin at half past in UTC.
struct HourGrid {
    static constexpr qint64 hour = 3'600'000;
    static constexpr qint64 day = 24 * hour;

    /// Of this program's own zone.
    HourGrid();
    explicit HourGrid(const QTimeZone &zone);
    qint64 floor(qint64 time) const { return time - ((time + shift) % hour + hour) % hour; }
    qint64 ceil(qint64 time) const { return floor(time + hour - 1); }

    qint64 shift = 0;
};

/// The figures of each hour of each channel, which outlive the events. They are made from the
/// events in short steps, each of which notes how far it has come. So a history from before there
/// were summaries needs no other migration, and a step that fails or is killed is simply made
/// again. Boards go by their label.
class HistorySummaries
{
public:
    struct Channel {
        qint64 id = 0;
        Slicer::State state{};
    };
    using Channels = std::map<Slicer::Key, Channel>;

    explicit HistorySummaries(HistoryDatabase &database) : m_database(database) {}

    /// These two need an open transaction. A step returns whether more events may be waiting.
    Result<bool> step(HourGrid grid);
    Outcome forgetBeyondTenYears();

    /// Whether every event is summarised.
    Result<bool> areUpToDate();
    /// The time of the last event that is summarised.
    Result<qint64> reachedTime();
    /// The start of the first hour that any channel has.
    Result<qint64> firstTime();
    Result<Channels> channels();
    /// The state at the start of an hour, before any event of that hour.
    Result<std::optional<Slicer::State>> stateAt(const Channel &channel, qint64 time);
    /// One piece for each two neighbouring edges that have any data between them. The edges are
    /// whole hours. The channel's open piece is not in them. `areDays`: it is a gauge, and the
    /// inner edges are the first whole hours of days in UTC, for which there are sums.
    Result<std::map<qsizetype, Piece>> read(const Channel &channel, const QList<qint64> &edges,
                                            bool areDays);

private:
    Outcome store(const Slicer::States &states, Channels &channels);

    HistoryDatabase &m_database;
};

/// Adds the parts of an even piece to the pieces between these edges, which go by their place.
void spread(const Piece &piece, const QList<qint64> &edges, std::map<qsizetype, Piece> &pieces);

} // namespace relaydeck
