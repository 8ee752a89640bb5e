#pragma once

#include <QByteArrayView>

namespace relaydeck {

/// Writes all the bytes to an open file, and waits if need be. False with the cause in errno.
bool writeAll(int file, QByteArrayView bytes);

/// Copies standard input to the socket and the socket to standard output, until the socket closes.
void relayStandardStreams(qintptr socket);

} // namespace relaydeck
