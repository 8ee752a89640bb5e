#pragma once

#include "app/backend/automationstatus.h"
#include "ui/widgets/theme.h"

#include <QAbstractListModel>

namespace relaydeck {

/// The items of one kind, each as a name, a sentence and a line of status. A rule's or a
/// controller's check state is its switch. Texts are made only for the rows that are asked for.
class CardModel final : public QAbstractListModel
{
    Q_OBJECT

public:
    enum Role { SentenceRole = Qt::UserRole, StatusRole, ToneRole, IsBrokenRole };

    CardModel(Backend &backend, const AutomationStatus &status, QObject *parent);

    /// The start-up and quit actions are listed with the rules.
    void setKind(ItemKind kind);
    /// Lists only the items with all of these words in their name or their sentence.
    void setFilter(const QString &words);
    AutomationItem itemAt(const QModelIndex &index) const { return m_rows.at(index.row()).item; }
    QModelIndex indexOf(const AutomationItem &item) const;

    int rowCount(const QModelIndex &parent = {}) const override;
    QVariant data(const QModelIndex &index, int role) const override;
    Qt::ItemFlags flags(const QModelIndex &index) const override;
    bool setData(const QModelIndex &index, const QVariant &value, int role) override;

signals:
    void failed(const QString &message);

private:
    struct Row {
        AutomationItem item;
        /// The item's index in the workspace's list of its kind.
        qsizetype place;

        bool operator==(const Row &) const = default;
    };

    void refill();
    void showChanges();
    /// Fills the sentence cache in batches, so that the first filter keystroke is not slow.
    void prepareSentences();
    QString sentenceOf(const Row &row) const;
    QString makeSentence(const Row &row) const;
    QString problemOf(const Row &row) const;
    std::pair<QString, Tone> statusOf(const Row &row) const;

    Backend &m_backend;
    const AutomationStatus &m_status;
    /// The workspace from which the rows were made.
    Workspace m_workspace;
    ItemKind m_kind = ItemKind::Rule;
    QStringList m_filter;
    QList<Row> m_rows;
    mutable std::map<AutomationItem, QString> m_sentences;
    Timer m_tick;
    Timer m_preparing;
};

} // namespace relaydeck
