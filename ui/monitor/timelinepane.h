#pragma once

#include "ui/charts/chartview.h"
#include "ui/monitor/monitorpane.h"

namespace relaydeck {

/// A small chart, in which the channels that change appear by themselves.
class TimelinePane final : public MonitorPane
{
    Q_OBJECT

public:
    explicit TimelinePane(PanelContext &context);

    /// Centres on the event, with its channel first. The pane must be showing.
    void showEventInTime(const Event &event);
    /// Without an end, it follows the present.
    void showSpan(const QDateTime &from, const QDateTime &to);

protected:
    void build() override;
    void showEvent(QShowEvent * /*event*/) override { findWhatHasSwitched(); }
    void resizeEvent(QResizeEvent * /*event*/) override { chooseChannels(); }

private:
    void noteChange(const Event &event);
    void findWhatHasSwitched();
    void chooseChannels();
    void takeChoice();

    PanelContext &m_context;
    Backend &m_backend;
    ChartView *m_view = nullptr;
    /// What the user has ticked, or taken away. It outweighs `m_changing`.
    QList<ChannelKey> m_chosen;
    std::set<ChannelKey> m_refused;
    std::set<ChannelKey> m_changing;
    QList<ChannelKey> m_shown;
};

} // namespace relaydeck
