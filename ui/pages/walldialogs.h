#pragma once

#include "app/workspace/ownpage.h"
#include "ui/window/usersettings.h"

class QWidget;

namespace relaydeck {

/// Asks which pages the wall shows, and for its PIN.
void setUpWall(QWidget *parent, const QList<OwnPage> &pages,
               const std::function<void(const UserSettings::Wall &)> &handler);

/// With keys for a finger. The handler runs once the PIN is right, and at once if that is empty.
void askForPin(QWidget *parent, const QString &pin, const std::function<void()> &handler);

} // namespace relaydeck
