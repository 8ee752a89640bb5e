#pragma once

#include "ui/panel/channeltile.h"

class QPushButton;

namespace relaydeck {

class ChannelFooter;
class Label;
class ReasonLine;
class RelaySwitch;

/// One relay: its switch and pulse button, why it is on and until when, and its button's lamp.
class RelayTile final : public ChannelTile
{
    Q_OBJECT

public:
    RelayTile(PanelContext &context, const BoardAccess &board, int index);

    /// What a click on the switch does: asks for the opposite of what is shown or on its way.
    void operate();
    /// While Number keys is on, shows this digit and lets it switch the relay. Others get no key.
    void offerKey(int digit);

    QSize sizeHint() const override;
    bool eventFilter(QObject *watched, QEvent *event) override;

protected:
    void fillMenu(QMenu &menu) override;
    void mousePressEvent(QMouseEvent *event) override;
    void mouseReleaseEvent(QMouseEvent *event) override;
    void paintEvent(QPaintEvent *event) override;
    void resizeEvent(QResizeEvent * /*event*/) override { labelPulseButton(); }

private:
    ChannelList thisRelay() const { return board().channels(RelayMask::only(id().index)); }
    std::optional<Millis> pulseLength() const;
    QLayout *makeButtonLine(int button);
    void refresh();
    void labelPulseButton();
    /// What the pulse button takes of its row beside its text.
    int pulsePadding() const;
    void select(Qt::KeyboardModifiers modifiers);
    void give(const Command &command);
    void addTimingActions(QMenu &menu);

    /// The latest switch that has no answer yet. A client hears only later that it is pending.
    std::optional<std::pair<RequestId, bool>> m_requested;
    /// Of a press on the tile itself.
    std::optional<QPoint> m_pressPosition;
    bool m_isSelected = false;
    RelaySwitch *m_switch;
    Label *m_state;
    QPushButton *m_pulse;
    ReasonLine *m_reason;
    ChannelFooter *m_footer;
    /// Null on a compact tile.
    Label *m_number = nullptr;
    /// Of its button; null if it has none.
    Label *m_mode = nullptr;
};

} // namespace relaydeck
