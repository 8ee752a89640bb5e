#pragma once

#include "app/core/result.h"

#include <QVariant>

namespace relaydeck {

/// A folder beside the history, where batches of events wait while another program has the
/// database locked. Each batch is a JSON file of rows for the table `events`.
class HistorySpool
{
public:
    explicit HistorySpool(const QString &databasePath) : m_folder(databasePath + u"-pending"_s) {}

    /// Oldest first.
    QStringList batches() const;
    Outcome add(const QList<QVariantList> &rows) const;
    /// A damaged batch is renamed, so that it is reported once and holds up no other.
    Result<QList<QVariantList>> read(const QString &batch) const;
    void remove(const QStringList &batches) const;

private:
    QString m_folder;
};

} // namespace relaydeck
