#include "tests/ui/windowrig.h"

#include "app/backend/clientconnection.h"
#include "app/backend/localbackend.h"
#include "app/backend/remotebackend.h"
#include "tests/support/socketpair.h"
#include "ui/window/usersettings.h"

#include <QTest>

namespace relaydeck::test {

std::unique_ptr<Backend> WindowRig::makeBackend()
{
    if (!hasClientWindow())
        return std::make_unique<LocalBackend>(station, Client{Client::Role::Window});
    SocketPair ends;
    new ClientConnection(station, ends.station.release(), &m_connections);
    auto remote = std::make_unique<RemoteBackend>(clock);
    if (!finish(remote->attach(std::move(ends.client), {.role = Client::Role::Window})))
        qFatal("The station did not let the window in.");
    return remote;
}

WindowRig::WindowRig(const QString &type, const Options &options) : Rig(type, options), User(clock)
{
    backend->ask(request::RunAutomation());
    window.show();
    if (!QTest::qWaitForWindowActive(&window))
        qFatal("The window did not appear.");
    clock.advanceUntil([this] { return state().isUsable(); });
    settle();
    takeSent();
}

WindowRig::~WindowRig()
{
    const Reply forgotten = UserSettings::update([](UserSettings &settings) { settings = {}; });
    if (!QTest::qWaitFor([&forgotten] { return forgotten.isFinished(); }))
        qFatal("The window's settings were not reset.");
}

} // namespace relaydeck::test
