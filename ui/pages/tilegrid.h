#pragma once

#include "ui/panel/panelcontext.h"

class QMenu;

namespace relaydeck {

class TileLayout;

/// The tiles and headings of one of the user's pages. While it is being arranged, each has a
/// TileHandle over it, so that nothing is switched by a drag.
class TileGrid final : public QWidget
{
    Q_OBJECT

public:
    explicit TileGrid(PanelContext &context);

    qsizetype page() const { return m_page; }
    void showPage(qsizetype page);
    void setArranging(bool isArranging);

signals:
    void refilled();

protected:
    void showEvent(QShowEvent * /*event*/) override { refill(); }
    void paintEvent(QPaintEvent *event) override;

private:
    struct Entry {
        PageItem item{};
        QWidget *widget = nullptr;
    };

    /// Null while the item's board is not listed, as when it is being reconnected.
    QWidget *makeWidget(const PageItem &item);
    void addHandle(QWidget *widget);
    void addMenuEntries(QWidget *widget, QMenu &menu);
    void addStyles(QWidget *widget, QMenu &menu);
    void scheduleRefill();
    void clear();
    void refill();
    qsizetype placeOf(const QWidget *widget) const;
    void move(QWidget *widget, qsizetype place);
    /// Stores the items in the order that they have here, with this one changed or, if empty, gone.
    void store(const QWidget *widget, const std::optional<PageItem> &changed);
    void storeOrder(const QWidget *widget) { store(widget, m_entries.at(placeOf(widget)).item); }

    PanelContext &m_context;
    qsizetype m_page = 0;
    bool m_isArranging = false;
    bool m_isPartial = false;
    bool m_isRefillDue = false;
    TileLayout *m_layout = nullptr;
    QList<Entry> m_entries;
    /// What the tiles were made from.
    Workspace m_shown;
};

} // namespace relaydeck
