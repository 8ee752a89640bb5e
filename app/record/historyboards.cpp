#include "app/record/historyboards.h"

namespace relaydeck {

void HistoryBoards::setNames(const QList<Naming> &boards)
{
    for (const Naming &board : boards) {
        if (!m_names.contains(board.id))
            m_given.append(board);
        m_names.insert(board.id, board.name);
    }
}

Outcome HistoryBoards::load()
{
    m_labels.clear();
    m_stored.clear();
    const Result<bool> hasTable = m_database.hasTable(u"boards"_s);
    if (!hasTable || !*hasTable)
        return hasTable ? Outcome(Done()) : hasTable.error();
    return m_database.visitRows(
        u"SELECT id, label, name FROM boards"_s, {}, [this](const QVariantList &row) {
            m_labels.insert(row[0].toString(), row[1].toString());
            m_stored.insert(row[1].toString(), {row[0].toString(), row[2].toString()});
            return true;
        });
}

Outcome HistoryBoards::store()
{
    Outcome outcome = m_database.execute(
        u"CREATE TABLE IF NOT EXISTS boards (id TEXT PRIMARY KEY, label TEXT UNIQUE, name TEXT)"_s);
    if (outcome)
        outcome = load();
    for (const Naming &board : std::as_const(m_given)) {
        const Result<QString> label = outcome ? labelOf(board) : outcome.error();
        if (!label)
            return label.error();
        if (const QString name = m_names.value(board.id); name != m_stored.value(*label).name)
            outcome =
                m_database.execute(u"UPDATE boards SET name = ? WHERE id = ?"_s, {name, board.id});
    }
    return outcome;
}

Result<QString> HistoryBoards::labelOf(const Naming &board)
{
    if (board.id.isEmpty() || m_labels.contains(board.id))
        return m_labels.value(board.id, board.name);
    QString label = board.name;
    while (m_stored.contains(label))
        label += u" (%1)"_s.arg(board.id);
    m_labels.insert(board.id, label);
    m_stored.insert(label, board);
    const Outcome added =
        m_database.execute(u"INSERT INTO boards VALUES (?, ?, ?)"_s, {board.id, label, board.name});
    return added ? Result(label) : added.error();
}

HistoryBoards::Naming HistoryBoards::boardOf(const QString &label) const
{
    Naming board = m_stored.value(label, {{}, label});
    if (board.id.isEmpty()) {
        const auto given = std::ranges::find(m_given, label, &Naming::name);
        if (given != m_given.end() && !m_labels.contains(given->id))
            board.id = given->id;
    }
    board.name = m_names.value(board.id, board.name);
    return board;
}

QStringList HistoryBoards::labelsOf(const QString &name) const
{
    QStringList labels = m_stored.keys() << name;
    for (const Naming &board : m_given)
        labels.append(board.name);
    labels.removeDuplicates();
    labels.removeIf([&](const QString &label) { return boardOf(label).name != name; });
    return labels;
}

} // namespace relaydeck
