#pragma once

#include "app/core/future.h"
#include "app/core/task.h"

namespace relaydeck {

/// Lets a task run on its own, until it has finished or its owner is destroyed.
template <typename T>
Future<T> keptBy(QObject *owner, Task<T> task)
{
    if (task.await_ready())
        return Future<T>::ready(task.await_resume());
    struct Keeper : QObject {
        explicit Keeper(Task<T> kept) : task(std::move(kept)) {}
        Task<T> task;
    };
    auto *keeper = new Keeper(std::move(task));
    keeper->setParent(owner);
    const Promise<T> promise;
    keeper->task.then([keeper, promise](T result) {
        delete keeper;
        promise.finish(std::move(result));
    });
    return promise.future();
}

} // namespace relaydeck
