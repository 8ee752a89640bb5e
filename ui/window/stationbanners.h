#pragma once

#include "app/backend/backend.h"
#include <QWidget>

class QPushButton;

namespace relaydeck {

class Banner;

/// What is wrong beyond any one board: the way to the station, saving, the workspace's file, the
/// history, paused rules, and the latest alarm.
class StationBanners final : public QWidget
{
    Q_OBJECT

public:
    explicit StationBanners(Backend &backend);

    void showAlarm(const Alarm &alarm);
    void showFailure(const QString &text) { showAlarm({text}); }

private:
    void refresh();

    Backend &m_backend;
    Banner *m_condition;
    Banner *m_paused;
    Banner *m_warnings;
    Banner *m_notice;
    Banner *m_alarm;
    QPushButton *m_cure;
    QString m_boardToClear;
    QStringList m_shownWarnings;
};

} // namespace relaydeck
