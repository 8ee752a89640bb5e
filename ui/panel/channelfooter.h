#pragma once

#include "ui/panel/boardaccess.h"

#include <QWidget>

namespace relaydeck {

class Label;

/// The last line of a tile: a countdown while a timer runs, else the age of a stale or assumed
/// value, else a relay's safety settings or the extremes seen. Its timer runs only while the text
/// changes with time.
class ChannelFooter final : public QWidget
{
    Q_OBJECT

public:
    /// `isBrief`: without which timer it is, and of the safety settings only a lock.
    ChannelFooter(const BoardAccess &board, ChannelId id, bool isBrief);

    /// For a relay: the width of its caption and safety settings, shown when no timer runs.
    int standingWidth() const;

protected:
    void paintEvent(QPaintEvent *event) override;
    void showEvent(QShowEvent * /*event*/) override { refresh(); }

private:
    void refresh();

    BoardAccess m_board;
    ChannelId m_id;
    bool m_isBrief;
    Label *m_label;
    std::optional<double> m_shareLeft;
    Timer m_tick;
};

} // namespace relaydeck
