#include "app/history/history.h"

#include "app/core/background.h"

namespace relaydeck {
namespace {

constexpr Millis batchTime = 500ms;
/// Bounds the memory while the disk stalls.
constexpr qsizetype mostUnwritten = 250'000;

} // namespace

History::History(Clock &clock, const QString &path) : m_clock(clock), m_path(path)
{
    m_thread.setMaxThreadCount(1);
    m_thread.setExpiryTimeout(-1);
}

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

void History::record(const Event &event)
{
    if (m_unwritten + m_batch.size() < mostUnwritten)
        m_batch.append(event);
    else
        ++m_lost;
    if (!m_flushTimer.isActive())
        m_flushTimer.start(batchTime);
}

Reply History::flush()
{
    m_flushTimer.stop();
    const QList<Event> batch = std::exchange(m_batch, {});
    if (batch.isEmpty() && m_unwritten == 0)
        return Reply::ready(Done());
    m_unwritten += batch.size();
    const Reply written =
        onThread<Outcome>([batch](HistoryStore &store) { return store.append(batch); });
    written.then(this, [this, count = batch.size()](const Outcome &outcome) {
        m_unwritten -= count;
        m_lost += outcome ? 0 : count;
        QString trouble = outcome ? QString() : outcome.error().message + u' ';
        if (m_lost > 0)
            trouble += tr("Events not recorded: %1. Switching is not affected.").arg(m_lost);
        if (std::exchange(m_trouble, trouble) != trouble)
            emit troubleChanged();
    });
    return written;
}

void History::keepFor(std::chrono::days retention)
{
    if (std::exchange(m_retention, retention) != retention)
        m_forgetTimer.start(1s);
}

void History::forgetOld()
{
    onThread<Outcome>([limit = m_clock.wallTime().addDays(-m_retention.count())](
                          HistoryStore &store) { return store.forgetBefore(limit); });
    m_forgetTimer.start(1h);
}

Future<Result<QList<Event>>> History::span(const QDateTime &from, const QDateTime &to, int points)
{
    flush();
    return onThread<Result<QList<Event>>>(
        [=](HistoryStore &store) { return store.span(from, to, points); });
}

Future<Result<QList<RelayUse>>> History::relayUse()
{
    flush();
    return onThread<Result<QList<RelayUse>>>(&HistoryStore::relayUse);
}

} // namespace relaydeck
