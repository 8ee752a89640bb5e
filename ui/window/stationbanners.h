#pragma once

#include <QWidget>

namespace relaydeck {

class Banner;
class Station;

/// What is wrong beyond any one board: saving, the workspace's file, the history, paused rules,
/// and the latest alarm.
class StationBanners final : public QWidget
{
    Q_OBJECT

public:
    explicit StationBanners(Station &station);

    void showAlarm(const QString &text);

private:
    void refresh();

    Station &m_station;
    Banner *m_condition;
    Banner *m_paused;
    Banner *m_warnings;
    Banner *m_notice;
    Banner *m_alarm;
    QStringList m_shownWarnings;
};

} // namespace relaydeck
