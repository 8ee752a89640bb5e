#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/widgets/label.h"

namespace relaydeck {

/// The name of a channel. A double-click edits it in place.
class NameLabel final : public Label
{
    Q_OBJECT

public:
    NameLabel(const BoardAccess &board, ChannelId id, Size size = Size::Strong);

    void edit();

    /// With word wrap, as narrow as two lines allow; else the width in the small font. A long name
    /// shrinks before it makes the tiles wider.
    QSize sizeHint() const override;
    int heightForWidth(int /*width*/) const override { return sizeHint().height(); }

protected:
    void paintEvent(QPaintEvent *event) override;
    void mouseDoubleClickEvent(QMouseEvent * /*event*/) override { edit(); }

private:
    QFont smallPrint() const;

    BoardAccess m_board;
    ChannelId m_id;
};

} // namespace relaydeck
