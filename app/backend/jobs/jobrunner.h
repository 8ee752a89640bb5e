#pragma once

#include "app/backend/jobs/diagnosis.h"
#include "app/backend/jobs/job.h"
#include "app/record/capture.h"
#include "app/station/scriptrunner.h"

#include <QJsonObject>

namespace relaydeck {

class Station;

/// Carries out one job of the command line, and says what there is to print.
class JobRunner : public QObject
{
    Q_OBJECT

public:
    /// With a board, the job is about that one alone.
    JobRunner(Station &station, Device *board, bool json);
    ~JobRunner() override;

    Reply start(const Job &job);
    /// Ends the job early. One that never ends by itself counts as done.
    void interrupt();
    bool isEndless() const { return m_endless; }
    /// With `--json`, prints the one object; the job must have ended.
    void printResult(const Outcome &outcome, int exitCode);

signals:
    /// For standard output.
    void printed(const QString &line);
    /// For standard error.
    void remarked(const QString &line);

private:
    QList<Device *> boards() const;
    void begin(const Command &command);
    void begin(const job::RunScript &run);
    void begin(const job::Watch &watch);
    void begin(const job::Serve &serve);
    void begin(const job::Diagnose &diagnose);
    void begin(const job::SaveScene &save);
    void show(const Command &command, const Done &done);
    void showTable(const QList<QStringList> &table);
    void printEvent(const Event &event);
    void passTraffic(const Traffic &traffic, const job::Watch &watch);

    Station &m_station;
    Origin m_origin;
    bool m_json;
    bool m_endless = false;
    QJsonObject m_result;
    Promise<Outcome> m_outcome;
    std::optional<Command> m_command;
    CaptureWriter m_capture;
    std::unique_ptr<ScriptRunner> m_runner;
    std::unique_ptr<Diagnosis> m_diagnosis;
};

} // namespace relaydeck
