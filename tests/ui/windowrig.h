#pragma once

#include "app/backend/backend.h"
#include "tests/support/rig.h"
#include "tests/support/suite.h"
#include "tests/ui/user.h"
#include "ui/window/mainwindow.h"

namespace relaydeck::test {

/// A Rig with the real window on it: in the station's program, or as a client over a socket.
class WindowRig : public Rig, public User
{
    std::unique_ptr<Backend> makeBackend();

    QObject m_connections;

public:
    explicit WindowRig(const QString &type = u"k8090"_s, const Options &options = {});

    /// Forgets what the test has chosen in the View menu.
    ~WindowRig() override;

    std::unique_ptr<Backend> backend = makeBackend();
    MainWindow window{*backend};

protected:
    const QWidget &topWidget() const override { return window; }
};

} // namespace relaydeck::test
