#pragma once

#include "app/backend/sshtarget.h"
#include "app/core/future.h"

class QWidget;

namespace relaydeck {

/// Asks for an SSH host, offering the recent ones. The dialog stays open with the error if
/// connecting fails. `connect` finishes the promise, unless Cancel does so first.
void openComputerDialog(
    QWidget *parent,
    const std::function<void(const SshTarget &, const Promise<Outcome> &)> &connect);

} // namespace relaydeck
