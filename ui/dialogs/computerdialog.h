#pragma once

#include "app/backend/sshtarget.h"
#include "app/core/future.h"

class QWidget;

namespace relaydeck {

/// Asks for an SSH host, offering those of before. It stays open with the error if connecting
/// fails.
void openComputerDialog(QWidget *parent, const std::function<Reply(const SshTarget &)> &connect);

} // namespace relaydeck
