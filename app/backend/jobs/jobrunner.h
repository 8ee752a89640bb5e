#pragma once

#include "app/backend/backend.h"
#include "app/backend/jobs/diagnosis.h"
#include "app/backend/jobs/job.h"
#include "app/record/capturerecorder.h"

#include <QJsonObject>

namespace relaydeck {

/// Carries out one job of the command line on a backend, and says what there is to print.
class JobRunner : public QObject
{
    Q_OBJECT

public:
    /// With the id of a board, the job is about that one alone.
    JobRunner(Backend &backend, QString board, bool json);

    /// For All off: boards to leave out, because another program switches them off.
    void skip(const QStringList &boards) { m_skipped = boards; }
    Reply start(const Job &job);
    /// Ends the job early. A job that never ends by itself, such as `watch`, then counts as done.
    void interrupt(int signalNumber);
    /// With `--json`, prints the one object, with the boards as they were when the job ended.
    void printResult(const Outcome &outcome, int exitCode);

signals:
    /// For standard output.
    void printed(const QString &line);
    /// For standard error.
    void remarked(const QString &line);

private:
    bool concerns(const Board &board) const;
    QList<Board *> boards() const;
    void begin(const Command &command);
    void begin(const job::RunScript &run);
    void begin(const job::Watch &watch);
    void begin(const job::Serve &serve);
    void begin(const job::Diagnose &diagnose);
    void begin(const job::SaveScene &save);
    void begin(const job::Get &get);
    void follow(const std::function<bool(const Event &)> &filter, bool opensPorts);
    void finish(const Outcome &outcome);
    void show(const Command &command, const Done &done);
    void printEvent(const Event &event);
    void passTraffic(const Traffic &traffic, bool prints);

    Backend &m_backend;
    QString m_board;
    bool m_json;
    QStringList m_skipped;
    bool m_isEndless = false;
    bool m_isHold = false;
    bool m_isInterrupted = false;
    /// The request that an interruption must cancel.
    std::optional<RequestId> m_request;
    QJsonObject m_result;
    Promise<Outcome> m_outcome;
    std::unique_ptr<CaptureRecorder> m_capture;
    std::unique_ptr<Diagnosis> m_diagnosis;
};

} // namespace relaydeck
