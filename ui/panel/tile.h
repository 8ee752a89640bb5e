#pragma once

#include "ui/panel/panelcontext.h"

class QHBoxLayout;
class QMenu;
class QToolButton;

namespace relaydeck {

/// A card on a panel, with a title and a menu: a channel, a scene or a sequence.
class Tile : public Card
{
    Q_OBJECT

public:
    PanelContext &context() const { return m_context; }
    /// What the tile shows, as a Favourite, whether or not it is pinned.
    const Favourite &subject() const { return m_subject; }
    /// As wide as its title needs, whatever else it shows just now.
    QSize sizeHint() const override;
    /// Call it once the tile has been made. `origin`, such as the board's name, follows the title.
    void finish(const QString &origin = {});

signals:
    /// For a page to add entries of its own.
    void menuFilled(QMenu &menu);

protected:
    /// `menuName` is the accessible name of the tile's menu button.
    Tile(PanelContext &context, Favourite subject, const QString &menuName);

    bool isCompact() const { return m_context.look().density == Density::Compact; }
    /// So many lines of the tile's own text, in pixels.
    int zoomed(double count) const { return lines(count * m_context.look().zoom()); }
    /// The title goes into this row, before the button for the menu.
    QHBoxLayout &titleRow() const { return *m_titleRow; }
    QVBoxLayout &column() const { return *m_column; }
    void popUpMenu(const QPoint &position);

    /// The heading of the tile's menu.
    virtual QString title() const = 0;
    virtual void fillMenu(QMenu & /*menu*/) {}
    void contextMenuEvent(QContextMenuEvent *event) override;
    void paintEvent(QPaintEvent *event) override;

private:
    PanelContext &m_context;
    Favourite m_subject;
    QVBoxLayout *m_column;
    QHBoxLayout *m_titleRow;
    QToolButton *m_more;
    bool m_isPinned = false;
};

} // namespace relaydeck
