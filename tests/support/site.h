#pragma once

#include "app/backend/localbackend.h"
#include "app/sim/simulator.h"
#include "tests/support/manualclock.h"

#include <QTemporaryDir>

namespace relaydeck::test {

/// Simulated boards on ports of their own, and a `serve` on them that can be killed and started
/// again. The boards, the files and the clock outlive it.
class Site : public QObject
{
    Q_OBJECT

public:
    struct Board {
        QString name{};
        QString type = u"k8090"_s;
        QMap<QString, QString> options{};
        /// Faults that the simulated board has from the start.
        QStringList faults{};
    };

    /// The station has started, and its boards have had time to answer.
    explicit Site(const QList<Board> &boards);
    /// One K8090, named A.
    Site();
    ~Site() override;

    void start();
    void kill();
    /// A kill, and a new station after this pause.
    void restart(Millis pause = 1s);
    Backend &serve() const { return *m_serve; }
    Station &station() const { return *m_station; }
    QString pathOf(const QString &file) const { return m_folder.filePath(file); }

    template <typename Request>
    auto ask(const Request &request)
    {
        return finish<Result<typename Request::Response>>(m_serve->ask(request));
    }
    template <typename T>
    T finish(const Future<T> &future)
    {
        if (!clock.advanceUntil([&future] { return future.isFinished(); }, 10min))
            qFatal("A reply never finished.");
        return future.result();
    }
    Outcome edit(const Edit &edit) { return ask(request::ApplyEdit{edit}); }
    Outcome add(const Rule &rule) { return edit(edit::Put<Rule>{{}, rule}); }
    /// Gives a command and returns at once.
    Reply begin(const QString &line);
    Outcome run(const QString &line) { return finish(begin(line)); }
    /// A line for a board's simulator, after which this much time passes.
    void tell(const QString &board, const QString &line, Millis time = 0ms);

    /// The true relays that are on: "1, 3".
    QString relaysOf(const QString &board) const;
    /// What a true relay has done so far: "on off".
    QString edgesOf(const QString &board, int relay) const;
    /// The id of the first activity whose description has these words; else 0.
    ActivityId activity(const QString &words) const;
    /// "done", or the result with its reason.
    QString lastRunOf(const QString &rule);

    ManualClock clock{Instant(24h), ManualClock::Io::None};
    QStringList alarms;
    QList<Event> events;

private:
    QTemporaryDir m_folder;
    QString m_path;
    std::map<QString, Simulator> m_simulators;
    QStringList m_edges;
    std::unique_ptr<Station> m_station;
    std::unique_ptr<LocalBackend> m_serve;
};

} // namespace relaydeck::test
