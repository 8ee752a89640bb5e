#pragma once

#include "app/core/result.h"

#include <QVariant>

namespace relaydeck {

/// A start of the computer.
struct Boot {
    /// Less than this is the drift of the two clocks.
    static constexpr Millis smallestStep = 1s;

    QString id{};
    /// When it was, by the wall clock as it is set now. So it moves when that clock is stepped.
    qint64 time = 0;
};

/// Rows for the table `events`, between which the wall clock was not stepped.
struct HistoryBatch {
    QList<QVariantList> rows{};
    Boot boot{};
    /// When it was handed over, by the same clock. It is not spooled.
    std::optional<qint64> now{};
};

/// A folder beside the history, where batches of events wait while another program has the
/// database locked. Each batch is a JSON file of rows for the table `events`.
class HistorySpool
{
public:
    explicit HistorySpool(const QString &databasePath) : m_folder(databasePath + u"-pending"_s) {}

    /// Oldest first.
    QStringList batches() const;
    Outcome add(const HistoryBatch &batch) const;
    /// A damaged batch is renamed, so that it is reported once and holds up no other.
    Result<HistoryBatch> read(const QString &batch) const;
    void remove(const QStringList &batches) const;
    Outcome copyTo(const HistorySpool &other) const;

private:
    QString m_folder;
};

} // namespace relaydeck
