#pragma once

#include "app/core/clock.h"
#include "app/core/future.h"
#include "app/device/traffic.h"

#include <QObject>

namespace relaydeck {

class Device;
class Station;

/// A report to attach to a bug report: versions, ports, and an exchange with each board that only
/// reads. A board that does not answer is a finding, not a failure.
class Diagnosis : public QObject
{
    Q_OBJECT

public:
    Diagnosis(Station &station, const QList<Device *> &boards);

    Future<QString> start();

private:
    void finish();
    QString boardText(const Device &board) const;

    Station &m_station;
    QList<QPointer<Device>> m_boards;
    QMap<QString, QString> m_verdicts;
    QList<Traffic> m_traffic;
    Promise<QString> m_report;
    Timer m_lastWait;
};

} // namespace relaydeck
