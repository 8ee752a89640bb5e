#pragma once

#include "ui/window/page.h"

#include <QListWidget>
#include <QSet>

namespace relaydeck {

class Backend;

/// Favourites, Overview, Automation with the number of broken rules, Alarms, then each board with
/// its link state. A lone window has only the overview, the alarms and its boards.
class Sidebar final : public QListWidget
{
    Q_OBJECT

public:
    Sidebar(Backend &backend, bool isLone);

    Page page() const { return m_pages.value(currentRow()); }
    void choose(const Page &page);
    /// 1 for the next page, -1 for the one before.
    void step(int rows) { setCurrentRow((currentRow() + rows + count()) % count()); }

signals:
    void chosen(const relaydeck::Page &page);

private:
    QListWidgetItem *addPage(Page::Kind kind, const QString &title);
    void refill();
    void add(Board *board);
    void fitWidth();

    Backend &m_backend;
    /// One for each row.
    QList<Page> m_pages;
    /// The id of the chosen board, so that it is chosen again after it has been recreated.
    QString m_wanted;
    QSet<QString> m_seen;
};

} // namespace relaydeck
