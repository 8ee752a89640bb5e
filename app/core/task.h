#pragma once

#include <QtGlobal> // The moc of Qt 6.4 cannot parse <coroutine> unless a Qt header comes first.

#include <coroutine>
#include <exception>
#include <functional>
#include <optional>
#include <utility>

namespace relaydeck {

/// A coroutine, so that a conversation with a board reads from top to bottom and never blocks.
/// It starts at once. Destroying the Task cancels it, with all that it is waiting for; do that
/// from the event loop only, never from code that the coroutine itself has called.
///
/// g++ 12 destroys some temporaries in a `co_await` expression twice, and miscompiles `co_await`
/// in conditions. So await in a statement of its own, and pass no lambda or braced list that owns
/// memory; name it first. With -O2, a const aggregate that holds a std::function has crashed when
/// it was brace-initialised in a coroutine, so let a plain function make it.
template <typename T>
class [[nodiscard]] Task
{
public:
    struct promise_type;
    using Handle = std::coroutine_handle<promise_type>;

    struct Finish {
        bool await_ready() const noexcept { return false; }
        void await_suspend(Handle handle) const noexcept
        {
            // The continuation usually destroys this coroutine, so it must not live in it.
            if (const auto next = std::exchange(handle.promise().continuation, {}))
                next();
        }
        void await_resume() const noexcept {}
    };

    struct promise_type {
        Task get_return_object() { return Task(Handle::from_promise(*this)); }
        std::suspend_never initial_suspend() const noexcept { return {}; }
        Finish final_suspend() const noexcept { return {}; }
        void return_value(T result) { value.emplace(std::move(result)); }
        void unhandled_exception() const { std::terminate(); }

        std::optional<T> value;
        std::function<void()> continuation;
    };

    Task(Task &&other) noexcept : m_handle(std::exchange(other.m_handle, {})) {}
    Task &operator=(Task &&other) noexcept
    {
        std::swap(m_handle, other.m_handle);
        return *this;
    }
    ~Task()
    {
        if (m_handle)
            m_handle.destroy();
    }

    /// Calls the handler with the result, at once if there is one. It may destroy the task.
    void then(std::function<void(T)> handler)
    {
        if (await_ready())
            return handler(await_resume());
        m_handle.promise().continuation = [handle = m_handle, handler = std::move(handler)] {
            handler(std::move(*handle.promise().value));
        };
    }

    bool await_ready() const { return m_handle.done(); }
    void await_suspend(std::coroutine_handle<> waiting)
    {
        m_handle.promise().continuation = waiting;
    }
    T await_resume() { return std::move(*m_handle.promise().value); }

private:
    explicit Task(Handle handle) : m_handle(handle) {}

    Handle m_handle;
};

template <typename T>
Task<T> finishedTask(T value)
{
    co_return value;
}

} // namespace relaydeck
