#include "app/record/history.h"

#include "app/core/background.h"

namespace relaydeck {
namespace {

constexpr Millis batchTime = 500ms;
/// Bounds the memory while the disk stalls.
constexpr qsizetype mostUnwritten = 250'000;

/// A program that is killed has watched at most this much longer than its history says.
constexpr Millis signOfLifeInterval = 5min;

/// Between two steps of pruning, other programs get their turn at the database.
constexpr Millis stepPause = 20ms;

struct Written {
    Outcome appended;
    QString problem{};
    QString notice{};
    /// When to go on with the spool or with pruning; nothing if both are done.
    std::optional<Millis> nextStepIn{};
};

Written appendAndPrune(HistoryStore &store, const QList<Event> &batch, const Boot &boot,
                       std::optional<qint64> now, const HistoryLimits &limits)
{
    const Outcome appended = store.append(batch, boot, now);
    const Result<HistoryPruner::Progress> pruned =
        store.wasLocked() ? HistoryPruner::Progress() : store.pruner().step(limits);
    Written written{appended};
    if (!appended || (!pruned && !store.wasLocked()))
        written.problem = (appended ? pruned.error() : appended.error()).message;
    written.notice =
        QStringList{appended ? appended->note : QString(), pruned ? pruned->notice : QString()}
            .join(u' ')
            .trimmed();
    if (store.wasLocked())
        written.nextStepIn = batchTime;
    else if (appended && pruned && (pruned->hasMoreToDo || store.spooledBatches() > 0))
        written.nextStepIn = stepPause;
    return written;
}

} // namespace

History::History(Clock &clock, HistoryPath path) : m_clock(clock), m_path(std::move(path)) {}

History::~History()
{
    flush();
    m_thread.start([this] { m_store.reset(); });
    m_thread.waitForDone();
}

template <typename T>
Future<T> History::onThread(std::function<T(HistoryStore &)> work)
{
    return inBackground<T>(
        [this, work = std::move(work)] {
            if (!m_store)
                m_store = std::make_unique<HistoryStore>(m_path);
            return work(*m_store);
        },
        m_thread);
}

Boot History::currentBoot() const
{
    return {m_clock.bootId(),
            m_clock.wallTime().toMSecsSinceEpoch() - m_clock.now().time_since_epoch().count()};
}

std::optional<qint64> History::watchedUntil() const
{
    return m_hasRecorded ? std::optional(m_clock.wallTime().toMSecsSinceEpoch()) : std::nullopt;
}

void History::record(const Event &event)
{
    const Boot boot = currentBoot();
    if (!m_batch.isEmpty() && std::abs(boot.time - m_boot.time) > Boot::smallestStep.count())
        write();
    if (m_batch.isEmpty())
        m_boot = boot;
    if (m_unwritten + m_batch.size() < mostUnwritten) {
        m_batch.append(event);
    } else {
        ++m_lost;
        m_hasAGap = true;
    }
    // Write the first event at once, so that a short command opens the database while it waits for
    // its board, and not at exit.
    if (!std::exchange(m_hasRecorded, true))
        write();
    else if (!m_flushTimer.isActive())
        m_flushTimer.start(batchTime);
}

void History::setBoardNames(const QList<HistoryBoards::Naming> &boards)
{
    bool isRename = false;
    for (const auto &[id, name] : boards) {
        const QString before = std::exchange(m_boardNames[id], name);
        isRename = isRename || (!before.isEmpty() && before != name);
    }
    onThread<bool>([boards](HistoryStore &store) {
        store.boards().setNames(boards);
        return true;
    });
    if (isRename)
        write();
}

Reply History::flush()
{
    return m_batch.isEmpty() && m_unwritten == 0 ? Reply::ready(Done()) : write();
}

Reply History::write()
{
    m_flushTimer.stop();
    const QList<Event> batch = std::exchange(m_batch, {});
    m_unwritten += batch.size();
    const Promise<Outcome> done;
    if (m_hasRecorded)
        m_signOfLifeTimer.start(signOfLifeInterval);
    onThread<Written>([batch, boot = batch.isEmpty() ? currentBoot() : m_boot, now = watchedUntil(),
                       limits = m_limits](HistoryStore &store) {
        return appendAndPrune(store, batch, boot, now, limits);
    }).then(this, [this, done, count = batch.size()](const Written &written) {
        m_unwritten -= count;
        m_lost += written.appended ? 0 : count;
        m_isFailing = !written.problem.isEmpty();
        QStringList trouble{written.problem};
        if (m_lost > 0)
            trouble.append(tr("Events not recorded: %1. Switching is not affected.").arg(m_lost));
        if (const QString text = trouble.join(u' ').trimmed();
            std::exchange(m_trouble, text) != text)
            emit troubleChanged();
        if (!written.notice.isEmpty())
            emit noticed(written.notice);
        if (written.nextStepIn && (*written.nextStepIn < batchTime || !m_flushTimer.isActive()))
            m_flushTimer.start(*written.nextStepIn);
        if (std::exchange(m_hasAGap, !written.appended) && written.appended)
            emit recovered();
        done.finish(written.appended);
    });
    return done.future();
}

void History::setLimits(std::chrono::days age, std::optional<qint64> size)
{
    const bool sizeChanged = std::exchange(m_limits.size, size) != size;
    if (std::exchange(m_limits.age, age) == age && !sizeChanged)
        return;
    m_limits.now = {};
    m_forgetTimer.start(1s);
}

void History::forgetOld()
{
    m_limits.now = m_clock.wallTime();
    m_limits.hours = HourGrid(m_clock.timeZone());
    m_forgetTimer.start(1h);
    write();
}

Future<Result<HistorySize>> History::size()
{
    return onThread<Result<HistorySize>>(
        [limits = m_limits](HistoryStore &store) { return store.pruner().size(limits); });
}

Reply History::prune()
{
    return onThread<Outcome>(
        [size = m_limits.size, hours = m_limits.hours](HistoryStore &store) -> Outcome {
            for (;;) {
                const auto progress =
                    store.pruner().step({.size = size, .mayRewrite = true, .hours = hours});
                if (!progress)
                    return store.wasLocked() ? Outcome(Done{progress.error().message})
                                             : progress.error();
                if (!progress->hasMoreToDo)
                    return Done();
            }
        });
}

Future<Result<HistoryPage>> History::page(const HistoryQuery &query)
{
    flush();
    return onThread<Result<HistoryPage>>(
        [query](HistoryStore &store) { return store.page(query); });
}

Future<Result<QList<Event>>> History::span(const QDateTime &from, const QDateTime &to, int points)
{
    flush();
    return onThread<Result<QList<Event>>>(
        [=](HistoryStore &store) { return store.span(from, to, points); });
}

Future<Result<ChartData>> History::chart(const ChartQuery &query)
{
    const Promise<Result<ChartData>> answer;
    if (query.channels.size() > Chart::mostChannels)
        answer.finish(
            Error::badInput(tr("A chart shows up to %1 channels.").arg(Chart::mostChannels)));
    else
        readChart(query, answer);
    return answer.future();
}

// Each step of the summaries is a job of its own, so that recording goes on between them.
void History::readChart(const ChartQuery &query, const Promise<Result<ChartData>> &answer)
{
    using Step = std::optional<Result<ChartData>>;
    // A clock that was set since the last event is noticed by a write.
    if (m_hasRecorded)
        write();
    onThread<Step>([query, zone = m_clock.timeZone(), now = watchedUntil()](HistoryStore &store) {
        return store.chart(query, zone, now);
    }).then(this, [this, query, answer](const Step &data) {
        data ? answer.finish(*data) : readChart(query, answer);
    });
}

Future<Result<QList<RelayUse>>> History::relayUse()
{
    flush();
    return onThread<Result<QList<RelayUse>>>(&HistoryStore::relayUse);
}

} // namespace relaydeck
