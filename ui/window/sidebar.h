#pragma once

#include "ui/widgets/icons.h"
#include "ui/window/page.h"

#include <QListWidget>
#include <QSet>

namespace relaydeck {

class Backend;

/// The user's own pages; Charts, Alarms, and Automation with the number of broken rules; then the
/// overview, and each board with its link state. A lone window has no pages and no automation.
class Sidebar final : public QListWidget
{
    Q_OBJECT

public:
    Sidebar(Backend &backend, bool isLone);

    Page page() const { return m_pages.value(currentRow()); }
    void choose(const Page &page);
    /// For the window's settings, from which the next window takes its first page.
    QString keyOfPage() const { return keyOf(page()); }
    /// 1 for the next page, -1 for the one before.
    void step(int rows) { setCurrentRow((currentRow() + rows + count()) % count()); }

signals:
    void chosen(const relaydeck::Page &page);

private:
    QString keyOf(const Page &page) const;
    QListWidgetItem *addPage(const Page &page, const QString &title, Glyph glyph);
    void refillOwnPages();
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
