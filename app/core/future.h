#pragma once

#include "app/core/result.h"

#include <QPointer>

#include <coroutine>
#include <functional>
#include <memory>
#include <vector>

namespace relaydeck {

template <typename T>
class Promise;

/// A value that arrives later, exactly once. Unlike QFuture it belongs to one thread and runs its
/// continuations at once, so a reply costs no turn of the event loop.
template <typename T>
class Future
{
public:
    /// A future that has already finished.
    static Future ready(T value)
    {
        Future future;
        future.m_state->value.emplace(std::move(value));
        return future;
    }

    bool isFinished() const { return m_state->value.has_value(); }
    const T &result() const { return *m_state->value; }

    /// Calls the handler with the result, at once if there is one, unless the context has gone.
    void then(const QObject *context, std::function<void(const T &)> handler) const
    {
        if (isFinished())
            return handler(result());
        m_state->handlers.push_back([guard = QPointer<const QObject>(context),
                                     handler = std::move(handler)](const T &value) {
            if (guard)
                handler(value);
        });
    }

    /// Lives in the waiting coroutine. If that coroutine is destroyed, it is not resumed.
    struct Awaiter {
        explicit Awaiter(Future awaited) : future(std::move(awaited)) {}
        bool await_ready() const { return future.isFinished(); }
        void await_suspend(std::coroutine_handle<> handle)
        {
            waiting = std::make_shared<std::coroutine_handle<>>(handle);
            future.m_state->handlers.push_back([weak = std::weak_ptr(waiting)](const T &) {
                if (const auto alive = weak.lock())
                    alive->resume();
            });
        }
        T await_resume() const { return future.result(); }

        Future future;
        std::shared_ptr<std::coroutine_handle<>> waiting;
    };
    Awaiter operator co_await() const { return Awaiter(*this); }

private:
    friend class Promise<T>;
    Future() = default;

    struct State {
        std::optional<T> value;
        std::vector<std::function<void(const T &)>> handlers;
    };
    std::shared_ptr<State> m_state = std::make_shared<State>();
};

/// The side of a Future that finishes it.
template <typename T>
class Promise
{
public:
    Future<T> future() const { return m_future; }
    /// Whether anybody still holds the future. Only meaningful for a promise that is not copied.
    bool isWanted() const { return m_future.m_state.use_count() > 1; }

    /// The first call decides; later ones change nothing.
    void finish(T value) const
    {
        const auto state = m_future.m_state; // A handler may destroy this promise.
        if (state->value)
            return;
        state->value.emplace(std::move(value));
        for (const auto &handler : std::exchange(state->handlers, {}))
            handler(*state->value);
    }

private:
    Future<T> m_future;
};

/// What every request returns: it finishes exactly once, confirmed or with an error.
using Reply = Future<Outcome>;

} // namespace relaydeck
