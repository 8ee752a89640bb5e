#pragma once

#include <QSettings>

namespace relaydeck {

/// What the window remembers of itself, in `~/.config/relaydeck/window.conf`.
class UserSettings : public QSettings
{
public:
    UserSettings() : QSettings(QStringLiteral("relaydeck"), QStringLiteral("window")) {}
};

} // namespace relaydeck
