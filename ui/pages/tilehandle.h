#pragma once

#include <QWidget>

namespace relaydeck {

/// Lies over a tile or a heading while its page is arranged, and takes the mouse and the keys.
class TileHandle final : public QWidget
{
    Q_OBJECT

public:
    TileHandle(QWidget &tile, const QString &title);

signals:
    /// Both on the screen.
    void dragged(const QPoint &position);
    void menuRequested(const QPoint &position);
    void dropped();
    void stepped(Qt::Key arrow);
    void removalRequested();

protected:
    bool eventFilter(QObject *tile, QEvent *event) override;
    void mousePressEvent(QMouseEvent *event) override;
    void mouseMoveEvent(QMouseEvent *event) override;
    void mouseReleaseEvent(QMouseEvent *event) override;
    void keyPressEvent(QKeyEvent *event) override;
    void contextMenuEvent(QContextMenuEvent *event) override;
    void paintEvent(QPaintEvent *event) override;

private:
    /// Where the drag began, or last made the tile move.
    QPoint m_anchor;
    bool m_isDragging = false;
};

} // namespace relaydeck
