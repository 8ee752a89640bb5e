#pragma once

#include "app/backend/backend.h"

#include <QObject>

namespace relaydeck {

/// A report to attach to a bug report: versions, ports, and a read-only exchange with each board. A
/// board that does not answer is a finding, not a failure.
class Diagnosis : public QObject
{
    Q_OBJECT

public:
    Diagnosis(Backend &backend, const QList<Board *> &boards);

    Future<QString> start();

private:
    void finish();
    QString boardText(const Board &board) const;

    Backend &m_backend;
    QList<QPointer<Board>> m_boards;
    QMap<QString, QString> m_verdicts;
    QString m_ports;
    QList<Traffic> m_traffic;
    Promise<QString> m_report;
    Timer m_lastWait;
};

} // namespace relaydeck
