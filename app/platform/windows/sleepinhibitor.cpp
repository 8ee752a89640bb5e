#include "app/platform/sleepinhibitor.h"

#include "app/platform/windows/hiddenwindow.h"

#include <condition_variable>
#include <mutex>

namespace relaydeck {
namespace {

/// With a window for the notice of sleep.
class PowerRequest final : public SleepInhibitor::Request
{
public:
    explicit PowerRequest(SleepInhibitor &owner) : m_owner(owner)
    {
        std::wstring words = owner.reason().toStdWString();
        REASON_CONTEXT reason{
            POWER_REQUEST_CONTEXT_VERSION, POWER_REQUEST_CONTEXT_SIMPLE_STRING, {}};
        reason.Reason.SimpleReasonString = words.data();
        m_request = own(::PowerCreateRequest(&reason));
    }

    ~PowerRequest() override
    {
        setActive(false);
        if (m_subscription)
            ::UnregisterSuspendResumeNotification(m_subscription);
    }
    Q_DISABLE_COPY_MOVE(PowerRequest)

    void setActive(bool isActive) override
    {
        const std::scoped_lock lock(m_mutex);
        if (std::exchange(m_isActive, isActive) == isActive)
            return;
        apply(isActive);
        m_changed.notify_all();
    }

private:
    // Modern Standby halts programs with the screen, unless execution is required too.
    void apply(bool isActive) const
    {
        for (const POWER_REQUEST_TYPE type :
             {PowerRequestSystemRequired, PowerRequestExecutionRequired})
            (isActive ? ::PowerSetRequest : ::PowerClearRequest)(m_request.get(), type);
    }

    void handle(HWND /*window*/, UINT message, WPARAM event)
    {
        if (message != WM_POWERBROADCAST)
            return;
        if (event == PBT_APMRESUMEAUTOMATIC) {
            QMetaObject::invokeMethod(&m_owner, &SleepInhibitor::woke, Qt::QueuedConnection);
            if (const std::scoped_lock lock(m_mutex); m_isActive) { // Sleep has ended the request.
                apply(false);
                apply(true);
            }
        }
        if (event != PBT_APMSUSPEND)
            return;
        QMetaObject::invokeMethod(&m_owner, &SleepInhibitor::aboutToSleep, Qt::QueuedConnection);
        constexpr Millis allowedByWindows = 2s;
        std::unique_lock lock(m_mutex);
        m_changed.wait_for(lock, allowedByWindows, [this] { return !m_isActive; });
    }

    SleepInhibitor &m_owner;
    Handle m_request;
    std::mutex m_mutex;
    std::condition_variable m_changed;
    bool m_isActive = false;
    HiddenWindow m_window{L"RelaydeckSleep", std::bind_front(&PowerRequest::handle, this)};
    /// Under Modern Standby, only a window that has subscribed gets the notice.
    HPOWERNOTIFY m_subscription =
        ::RegisterSuspendResumeNotification(m_window.handle(), DEVICE_NOTIFY_WINDOW_HANDLE);
};

} // namespace

std::unique_ptr<SleepInhibitor::Request> SleepInhibitor::makeRequest()
{
    return std::make_unique<PowerRequest>(*this);
}

} // namespace relaydeck
