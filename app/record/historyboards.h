#pragma once

#include "app/record/historydatabase.h"

#include <QMap>

namespace relaydeck {

/// Ties the history's rows to board ids, so that a rename neither splits a board's history nor
/// rewrites old rows. A board's rows are all stored under one label: its name when it was first
/// recorded. The table `boards` has the id, the label and the latest name.
class HistoryBoards
{
public:
    struct Naming {
        QString id{};
        QString name{};
    };

    explicit HistoryBoards(HistoryDatabase &database) : m_database(database) {}

    /// The names that boards have now. The first name given for an id is the one its old rows have.
    void setNames(const QList<Naming> &boards);
    /// Loads the table `boards`. Call it before reading rows.
    Outcome load();
    /// Loads the table and saves the names that were set. Call it in a transaction, before any row
    /// is written.
    Outcome store();

    /// Call it in a transaction: it may add a label. A board without an id is labelled by its name.
    Result<QString> labelOf(const Naming &board);
    Naming boardOf(const QString &label) const;
    QStringList labelsOf(const QString &name) const;

private:
    HistoryDatabase &m_database;
    /// The boards passed to `setNames()`, in order, each with the first name given for it.
    QList<Naming> m_given;
    /// The current names, by board id.
    QHash<QString, QString> m_names;
    /// The table `boards` in memory: labels by id, and boards by label.
    QHash<QString, QString> m_labels;
    QHash<QString, Naming> m_stored;
};

} // namespace relaydeck
