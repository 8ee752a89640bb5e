#pragma once

#include "app/workspace/parsedcontroller.h"
#include "ui/charts/chartfeed.h"

#include <QWidget>

namespace relaydeck {

class Label;

/// A thermostat's face: the reading, the controller's levels with − and +, and the last hours.
class LevelsPane final : public QWidget
{
    Q_OBJECT

public:
    LevelsPane(PanelContext &context, const Regulation &regulation);

protected:
    void paintEvent(QPaintEvent *event) override;
    void showEvent(QShowEvent * /*event*/) override { refresh(); }

private:
    /// Empty once the controller or its levels are gone.
    std::optional<GaugeLevel> levels() const;
    void shift(int direction);
    void refresh();

    PanelContext &m_context;
    QString m_controller;
    ChannelKey m_gauge;
    ChartFeed m_feed;
    Label *m_reading;
    Label *m_levels;
    Label *m_caption;
    Timer m_tick;
};

} // namespace relaydeck
