#pragma once

#include "app/record/historydatabase.h"

#include <QMap>

namespace relaydeck {

/// Ties the history's rows to the ids of boards, so that a rename splits nothing and no old row
/// needs rewriting. A board's rows are all stored under one label: its name when the history first
/// met it. The table `boards` has the id, the label and the latest name.
class HistoryBoards
{
public:
    struct Board {
        QString id{};
        QString name{};
    };

    explicit HistoryBoards(HistoryDatabase &database) : m_database(database) {}

    /// The names that boards have now. The first name given for an id is the one its old rows have.
    void setNames(const QList<Board> &boards);
    /// Before reading rows.
    Outcome load();
    /// In a transaction, before writing rows: loads, and stores the names that were set.
    Outcome store();

    /// In a transaction. A row without an id stays under its name.
    Result<QString> labelOf(const Board &board);
    Board boardOf(const QString &label) const;
    QStringList labelsOf(const QString &name) const;

private:
    HistoryDatabase &m_database;
    /// With the first name of each, in the order given.
    QList<Board> m_given;
    /// By id.
    QHash<QString, QString> m_names;
    /// The table: labels by id, and boards by label.
    QHash<QString, QString> m_labels;
    QHash<QString, Board> m_stored;
};

} // namespace relaydeck
