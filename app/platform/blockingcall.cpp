#include "app/platform/blockingcall.h"

#include "protocols/common/basics.h"

#include <csignal>
#include <pthread.h>

namespace relaydeck {

BlockingCall::BlockingCall(std::function<void()> work) : QObject(QCoreApplication::instance())
{
    std::promise<void> done;
    m_done = done.get_future();
    m_thread = std::thread([this, work = std::move(work), done = std::move(done)]() mutable {
        work();
        done.set_value();
        QMetaObject::invokeMethod(this, &BlockingCall::finish, Qt::QueuedConnection);
    });
}

BlockingCall::~BlockingCall()
{
    if (!m_thread.joinable())
        return;
    // Nothing else uses this signal. A handler without SA_RESTART makes the system call fail.
    struct sigaction action = {};
    action.sa_handler = [](int) {};
    sigaction(SIGURG, &action, nullptr);
    while (m_done.wait_for(5ms) != std::future_status::ready)
        pthread_kill(m_thread.native_handle(), SIGURG);
    m_thread.join();
}

void BlockingCall::finish()
{
    m_thread.join();
    deleteLater();
    emit finished();
}

} // namespace relaydeck
