#pragma once

#include "ui/widgets/icons.h"

#include <QDialog>

#include <functional>

class QLineEdit;
class QTreeWidget;
class QTreeWidgetItem;

namespace relaydeck {

/// Something that Ctrl+K can find.
struct Findable {
    QString title{};
    /// The second column, such as the board's name or the shortcut. It is searched too.
    QString detail{};
    QIcon icon{};
    std::function<void()> run{};
};

/// Finds a channel or an action by any of the words in its name.
class QuickFind final : public QDialog
{
    Q_OBJECT

public:
    /// Among equally good matches, the order is kept.
    QuickFind(QWidget *parent, QList<Findable> all);

    bool eventFilter(QObject *watched, QEvent *event) override;

private:
    void search();
    void choose(const QTreeWidgetItem *row);

    QList<Findable> m_all;
    QLineEdit *m_text;
    QTreeWidget *m_list;
};

} // namespace relaydeck
