#pragma once

#include "app/device/traffic.h"

namespace relaydeck {

/// Reads hex as people paste it: with or without spaces, commas, dashes, `0x` or `h`, or as a
/// string of C or Python. For a type on CAN also one frame as candump writes it.
Result<QByteArray> parseHex(const QString &text, const BoardType &type);

/// Cuts bytes into frames.
QList<Traffic> explain(const QByteArray &bytes, const BoardType &type);
/// Like `explain()`, for pasted text, which on CAN may have several frames.
Result<QList<Traffic>> explainText(const QString &text, const BoardType &type);

} // namespace relaydeck
