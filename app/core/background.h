#pragma once

#include "app/core/future.h"

#include <QThreadPool>

namespace relaydeck {

/// Does slow work on a pooled thread, and finishes the future on this one. The work must own all
/// that it touches.
template <typename T>
Future<T> inBackground(std::function<T()> work, QThreadPool &pool = *QThreadPool::globalInstance())
{
    // The promise belongs to this thread, so it waits here, in an object that the work can post to.
    struct Mailbox : QObject {
        Promise<T> promise;
    };
    auto *mailbox = new Mailbox;
    mailbox->setParent(&pool); // A pool waits for its work before it lets go of its children.
    pool.start([mailbox, work = std::move(work)] {
        QMetaObject::invokeMethod(
            mailbox,
            [mailbox, result = work()] {
                mailbox->deleteLater();
                mailbox->promise.finish(result);
            },
            Qt::QueuedConnection);
    });
    return mailbox->promise.future();
}

} // namespace relaydeck
