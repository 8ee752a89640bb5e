#pragma once

#include "app/core/future.h"

#include <QThreadPool>

#include <atomic>

namespace relaydeck {

/// One thread that does its jobs in order. Destroying it waits for them.
class Worker : public QThreadPool
{
public:
    explicit Worker(QObject *parent = nullptr) : QThreadPool(parent)
    {
        setMaxThreadCount(1);
        setExpiryTimeout(-1);
    }

    /// The worker for small files, whose jobs may outlive the object that started them. It lasts to
    /// the end of the program.
    static Worker &shared()
    {
        static auto *worker = new Worker(QCoreApplication::instance());
        return *worker;
    }
};

/// Jobs of `inBackground()` whose futures have not finished. A test's clock waits for them.
inline std::atomic<int> unfinishedBackgroundJobs = 0;

/// Does slow work on a pooled thread, and finishes the future on this one. The work must own all
/// that it touches.
template <typename T>
Future<T> inBackground(std::function<T()> work, QThreadPool &pool = *QThreadPool::globalInstance())
{
    // The promise must stay on this thread, so it lives in a QObject that the work can post to.
    struct Mailbox : QObject {
        Mailbox() { ++unfinishedBackgroundJobs; }
        ~Mailbox() override { --unfinishedBackgroundJobs; }
        Promise<T> promise;
    };
    auto *mailbox = new Mailbox;
    mailbox->setParent(&pool); // A pool waits for its jobs before it deletes its children.
    pool.start([mailbox, work = std::move(work)] {
        QMetaObject::invokeMethod(
            mailbox,
            [mailbox, result = work()] {
                const Promise<T> promise = mailbox->promise; // A handler may destroy the pool.
                delete mailbox;
                promise.finish(result);
            },
            Qt::QueuedConnection);
    });
    return mailbox->promise.future();
}

} // namespace relaydeck
