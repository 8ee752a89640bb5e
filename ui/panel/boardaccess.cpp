#include "ui/panel/boardaccess.h"

#include "app/backend/backend.h"

namespace relaydeck {
namespace {

constexpr Millis readingInterval = 100ms;

/// Calls the handler at most once per interval. A call within the interval is deferred to its end.
class Throttle
{
public:
    Throttle(Clock &clock, std::function<void()> handler)
        : m_handler(std::move(handler)), m_rest(clock, [this] {
              if (std::exchange(m_owed, false))
                  call();
          })
    {
    }

    void call()
    {
        m_owed = m_rest.isActive();
        if (m_owed)
            return;
        m_rest.start(readingInterval);
        m_handler();
    }

private:
    std::function<void()> m_handler;
    Timer m_rest;
    bool m_owed = false;
};

} // namespace

void BoardAccess::follow(ChannelId id, QObject *context, const std::function<void()> &handler) const
{
    // A reading can change a thousand times a second; no eye follows that.
    std::function<void()> call = handler;
    if (id.kind == ChannelKind::AnalogInput)
        call = [throttle = std::make_shared<Throttle>(m_backend->clock(), handler)] {
            throttle->call();
        };
    QObject::connect(&state().notifierOf(id), &Notifier::changed, context,
                     [board = *this, id, call, context] {
                         // Defer showing a pending write, so that the repaint does not delay its
                         // first byte.
                         if (board.state().channel(id).pending)
                             QMetaObject::invokeMethod(context, call, Qt::QueuedConnection);
                         else
                             call();
                     });
    handler();
}

} // namespace relaydeck
