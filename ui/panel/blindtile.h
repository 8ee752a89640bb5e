#pragma once

#include "ui/panel/tile.h"

namespace relaydeck {

class Label;

/// A blind: up, stop and down, and a bar that shows its position and takes a new one.
class BlindTile final : public Tile
{
    Q_OBJECT

public:
    BlindTile(PanelContext &context, Blind blind);

    QString title() const override { return m_blind.name; }
    QSize cells() const override { return {2, 1}; }

protected:
    void fillMenu(QMenu &menu, QMenu &setUp) override;
    bool eventFilter(QObject *bar, QEvent *event) override;

private:
    void move(std::optional<int> target);
    void refresh();
    void paintBar() const;

    Blind m_blind;
    std::optional<double> m_position;
    Label *m_words;
    QWidget *m_bar;
    Timer m_tick;
};

} // namespace relaydeck
