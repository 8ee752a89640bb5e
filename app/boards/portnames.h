#pragma once

// Normalises and checks port names, and decides whether two boards may share a port.

#include "app/device/boardconfig.h"
#include "app/device/boardtype.h"

namespace relaydeck {

/// The port, trimmed, and with `sim` in lower case.
QString tidyPort(const QString &port);
/// A relative path made absolute; any other port as it is.
QString portInFolder(const QString &port, const QString &folder);
/// Whether the text is a port of this medium at all. Opens nothing.
Outcome checkPort(const QString &port, Medium medium);

/// Canonical key of a port: symlinks resolved, prefix removed. Its control socket is named after
/// it.
QString socketKeyOf(const QString &port);
/// As `socketKeyOf()`, but equivalent network addresses get one key too. Empty for `sim`,
/// and for no port.
QString lineKeyOf(const QString &port);

bool isListener(const OptionValues &options);
/// The bytes of one protocol can be commands in another, so a port has one protocol and one role.
Outcome checkSharing(const QString &port, const QString &protocol, bool listens,
                     const QString &otherProtocol, bool otherListens);

} // namespace relaydeck
