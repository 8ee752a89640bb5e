#pragma once

#include "app/core/background.h"
#include "app/core/clock.h"
#include "app/core/future.h"
#include "app/record/historystore.h"

namespace relaydeck {

/// Records events in batches on a thread of its own, so that a slow, full or damaged disk never
/// holds up a relay. Queries run on that thread too, after all earlier events are written.
class History : public QObject
{
    Q_OBJECT

public:
    History(Clock &clock, HistoryPath path);
    /// Writes what is left, and waits for that.
    ~History() override;

    void record(const Event &event);
    /// See HistoryBoards. A new name for a known board is stored at once.
    void setBoardNames(const QList<HistoryBoards::Naming> &boards);
    /// The size is checked after each batch; the age after a second, and again each hour.
    void setLimits(std::chrono::days age, std::optional<qint64> size);
    /// For a long-running program: see HistoryLimits::mayRewrite.
    void allowRewriting() { m_limits.mayRewrite = true; }
    /// Empty while all is well.
    const QString &trouble() const { return m_trouble; }
    /// Whether the latest write has failed. `trouble()` also counts what was lost before.
    bool isFailing() const { return m_isFailing; }

    Future<Result<QList<Event>>> span(const QDateTime &from, const QDateTime &to, int points);
    Future<Result<HistoryPage>> page(const HistoryQuery &query);
    /// Its first answer for a large history of an earlier release may take a minute.
    Future<Result<ChartData>> chart(const ChartQuery &query);
    Future<Result<QList<RelayUse>>> relayUse();
    Future<Result<HistorySize>> size();
    /// Brings the history within its size limit now.
    Reply prune();
    /// Finishes when all that was recorded so far is on disk.
    Reply flush();

signals:
    void troubleChanged();
    /// Events were lost, and writing works again: the present values must be recorded anew.
    void recovered();
    /// Something that the user should be told once.
    void noticed(const QString &text);

private:
    template <typename T>
    Future<T> onThread(std::function<T(HistoryStore &)> work);
    Boot currentBoot() const;
    std::optional<qint64> watchedUntil() const;
    void readChart(const ChartQuery &query, const Promise<Result<ChartData>> &answer);
    Reply write();
    void forgetOld();

    Clock &m_clock;
    HistoryPath m_path;
    QList<Event> m_batch;
    Boot m_boot;
    QHash<QString, QString> m_boardNames;
    qsizetype m_unwritten = 0;
    qint64 m_lost = 0;
    bool m_hasRecorded = false;
    bool m_isFailing = false;
    bool m_hasAGap = false;
    QString m_trouble;
    HistoryLimits m_limits;
    Timer m_flushTimer{m_clock, [this] { write(); }};
    Timer m_signOfLifeTimer{m_clock, [this] { write(); }};
    Timer m_forgetTimer{m_clock, [this] { forgetOld(); }};
    /// Touched only on the pool's one thread.
    std::unique_ptr<HistoryStore> m_store;
    Worker m_thread;
};

} // namespace relaydeck
