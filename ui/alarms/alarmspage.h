#pragma once

#include "ui/panel/panelcontext.h"

#include <QWidget>

class QPushButton;
class QVBoxLayout;

namespace relaydeck {

class Label;

/// The alarms as cards, the newest first, beside where they go.
class AlarmsPage final : public QWidget
{
    Q_OBJECT

public:
    explicit AlarmsPage(PanelContext &context);

protected:
    void showEvent(QShowEvent * /*event*/) override { refresh(); }

private:
    void refresh();
    QWidget *makeCard(const Alarm &alarm);
    QString captionOf(const Alarm &alarm) const;

    PanelContext &m_context;
    QPushButton *m_acknowledgeAll;
    QVBoxLayout *m_cards;
    Label *m_remark;
    /// By id. A card stays for as long as its alarm is unchanged, and so keeps the focus.
    std::map<qint64, std::pair<Alarm, QWidget *>> m_shown;
};

} // namespace relaydeck
