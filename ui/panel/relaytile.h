#pragma once

#include "ui/panel/boardaccess.h"
#include "ui/widgets/card.h"

class QMenu;
class QPushButton;

namespace relaydeck {

class Label;
class MoreButton;
class NameLabel;
class RelaySwitch;

/// One relay: its name, switch, button LED, pulse button and countdown, and a menu with the rest.
class RelayTile final : public Card
{
    Q_OBJECT

public:
    RelayTile(const BoardAccess &board, int index);

    /// What a click on the switch does: asks for the opposite of what is shown or on its way.
    void operate();

protected:
    void contextMenuEvent(QContextMenuEvent *event) override;
    void resizeEvent(QResizeEvent * /*event*/) override { labelPulseButton(); }

private:
    const Channel &relay() const { return m_board.state().relay(m_index); }
    ChannelList thisRelay() const { return m_board.channels(RelayMask::only(m_index)); }
    QString number() const { return QString::number(numberOf(m_index)); }
    /// Nothing for the delay that the board stores.
    std::optional<Millis> pulseLength() const;
    void refresh();
    void labelPulseButton();
    /// Asks first, if the user wants that for this relay.
    void give(const Command &command);
    void fillMenu(QMenu &menu);
    void addTimingActions(QMenu &menu);

    BoardAccess m_board;
    int m_index;
    /// The latest switch that has no answer yet. A client hears only later that it is pending.
    std::optional<std::pair<RequestId, bool>> m_requested;
    NameLabel *m_name;
    RelaySwitch *m_switch;
    Label *m_state;
    QPushButton *m_pulse;
    MoreButton *m_more;
};

} // namespace relaydeck
