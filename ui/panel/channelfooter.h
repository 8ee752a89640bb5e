#pragma once

#include "ui/panel/boardaccess.h"

#include <QWidget>

namespace relaydeck {

class Label;

/// The last line of a tile: a countdown while a timer runs, else the age of a doubtful value, else
/// the extremes seen. It ticks only while it has something that moves.
class ChannelFooter final : public QWidget
{
    Q_OBJECT

public:
    ChannelFooter(const BoardAccess &board, ChannelId id);

    /// For a relay: the width of what it says at rest.
    int standingWidth() const;

protected:
    void paintEvent(QPaintEvent *event) override;
    void showEvent(QShowEvent * /*event*/) override { refresh(); }

private:
    void refresh();

    BoardAccess m_board;
    ChannelId m_id;
    Label *m_label;
    std::optional<double> m_shareLeft;
    Timer m_tick;
};

} // namespace relaydeck
