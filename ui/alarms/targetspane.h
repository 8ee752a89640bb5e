#pragma once

#include "ui/panel/panelcontext.h"

#include <QWidget>

class QVBoxLayout;

namespace relaydeck {

class Label;

/// Where alarms go and whether they arrive, and the heartbeat.
class TargetsPane final : public QWidget
{
    Q_OBJECT

public:
    explicit TargetsPane(PanelContext &context);

protected:
    void showEvent(QShowEvent * /*event*/) override { read(); }

private:
    struct Row {
        QWidget *card;
        Label *state;
        /// What the station has last said of it. A test's result stays until that changes.
        QString reported{};
    };

    void read();
    void display(const TargetsReport &report);
    Row makeRow(const AlarmTarget &target);

    PanelContext &m_context;
    QVBoxLayout *m_cards;
    Label *m_none;
    Label *m_heartbeat;
    Heartbeat m_storedHeartbeat;
    /// By the target's name and address.
    std::map<std::pair<QString, QString>, Row> m_rows;
    Timer m_readTimer;
};

} // namespace relaydeck
