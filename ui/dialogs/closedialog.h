#pragma once

// The questions before a window closes.

class QWidget;

#include "ui/window/usersettings.h"

namespace relaydeck {

class Backend;

Future<bool> askToCloseAnyway(QWidget *parent, const QStringList &losses);

/// Names the relays that a rule has left on, if there are any, and offers to switch them off. False
/// if the user cancels.
Future<bool> askAboutWhatStaysOn(QWidget *parent, Backend &backend);

/// Offers "Keep running" and "Stop and quit", and remembers the answer if the user wants that.
/// `Asks` if the user cancels.
Future<UserSettings::Closing> askHowToClose(QWidget *parent, const QStringList &reasons);

} // namespace relaydeck
