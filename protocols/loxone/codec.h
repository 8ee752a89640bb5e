#pragma once

// Frames are CAN packets, as in canframe.h. The data is a command byte, then one, two and four
// bytes of values, lowest first.

#include "protocols/common/canframe.h"
#include "protocols/common/description.h"
#include "protocols/loxone/messages.h"

#include <memory>

namespace relaydeck::loxone {

QByteArray encodeTo(Serial serial, const Message &message);
QByteArray encodeFrom(Serial serial, const Message &message);
QByteArray encodeBroadcast(const Message &message);
Frame decode(QByteArrayView packet);

/// Whether only a master, of the legacy or the NAT protocol, would send this.
bool isFromMaster(QByteArrayView packet);
/// Whether the packet may belong to a firmware update, which can erase an extension.
bool isUpdate(QByteArrayView packet);

/// The code of the nearest time. Never `counterCode`.
quint16 timeCodeOf(Millis time);
Millis timeOf(quint16 code);
int nearestFade(int percentPerSecond);

/// "01FF0A00"
QString serialText(Serial serial);
/// "10.3.11.7"
QString versionText(quint32 version);
/// "Dimmer"
QString typeName(Type type);

/// The framer takes one packet at a time. It records each extension's hardware version, which
/// decides the format of that extension's temperature.
std::unique_ptr<Framer> makeFramer();

/// If the sender's hardware version is not given, the default for its type is assumed.
Description describe(QByteArrayView packet, std::optional<int> hardwareVersion);

} // namespace relaydeck::loxone
