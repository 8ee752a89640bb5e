#pragma once

#include <QtGlobal> // The moc of Qt 6.4 cannot parse <coroutine> unless a Qt header comes first.

#include <coroutine>
#include <exception>
#include <functional>
#include <memory>
#include <utility>

namespace relaydeck {

/// A coroutine, so that a conversation with a board reads from top to bottom and never blocks.
/// It starts at once. Destroying the Task cancels it, with all that it is waiting for; do that
/// from the event loop only, never from code that the coroutine itself has called.
///
/// g++ 12 destroys some temporaries in a `co_await` expression twice, and miscompiles `co_await`
/// in conditions. So await in a statement of its own, and pass no lambda or braced list that owns
/// memory; name it first.
template <typename T>
class [[nodiscard]] Task
{
public:
    struct promise_type;
    using Handle = std::coroutine_handle<promise_type>;

    /// Hands over to the waiting coroutine, which usually destroys this one. That must not happen
    /// inside `await_suspend`, which g++ 15.2 miscompiles (GCC bug 121961).
    struct Finish {
        bool await_ready() const noexcept { return false; }
        std::coroutine_handle<> await_suspend(Handle handle) const noexcept
        {
            handle.promise().callback = {}; // Once resumed, the callback frees itself.
            return handle.promise().waiting;
        }
        void await_resume() const noexcept {}
    };

    struct promise_type {
        Task get_return_object() { return Task(Handle::from_promise(*this)); }
        std::suspend_never initial_suspend() const noexcept { return {}; }
        Finish final_suspend() const noexcept { return {}; }
        void return_value(T result) { value = std::make_unique<T>(std::move(result)); }
        void unhandled_exception() const { std::terminate(); }

        /// Not an optional: clang 19 can write part of a variant in a promise to the stack instead.
        /// See docs/testing.md, "Compilers".
        std::unique_ptr<T> value;
        std::coroutine_handle<> waiting = std::noop_coroutine();
        /// The coroutine made by `then()`, as long as it has not started.
        std::coroutine_handle<> callback;
    };

    Task(Task &&other) noexcept : m_handle(std::exchange(other.m_handle, {})) {}
    Task &operator=(Task &&other) noexcept
    {
        std::swap(m_handle, other.m_handle);
        return *this;
    }
    ~Task()
    {
        if (!m_handle)
            return;
        if (const std::coroutine_handle<> callback = m_handle.promise().callback)
            callback.destroy();
        m_handle.destroy();
    }

    /// Calls the handler with the result, at once if there is one. It may destroy the task.
    void then(std::function<void(T)> handler)
    {
        if (await_ready())
            return handler(await_resume());
        promise_type &promise = m_handle.promise();
        promise.waiting = promise.callback = callWithResult(m_handle, std::move(handler)).handle;
    }

    bool await_ready() const { return m_handle.done(); }
    void await_suspend(std::coroutine_handle<> waiting) { m_handle.promise().waiting = waiting; }
    T await_resume() { return std::move(*m_handle.promise().value); }

private:
    /// A coroutine that starts when it is resumed, and frees itself at its end.
    struct Callback {
        struct promise_type {
            Callback get_return_object()
            {
                return {std::coroutine_handle<promise_type>::from_promise(*this)};
            }
            std::suspend_always initial_suspend() const noexcept { return {}; }
            std::suspend_never final_suspend() const noexcept { return {}; }
            void return_void() const {}
            void unhandled_exception() const { std::terminate(); }
        };
        std::coroutine_handle<> handle;
    };

    static Callback callWithResult(Handle finished, std::function<void(T)> handler)
    {
        handler(std::move(*finished.promise().value));
        co_return;
    }

    explicit Task(Handle handle) : m_handle(handle) {}

    Handle m_handle;
};

template <typename T>
Task<T> finishedTask(T value)
{
    co_return value;
}

} // namespace relaydeck
