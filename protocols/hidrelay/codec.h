#pragma once

// The dcttech "USBRelay" boards, which have one HID feature report. On a link each USB transfer is
// a packet: a report to write, or one byte that asks for the report or for the product string.
// docs/hidrelay.md has the sources.

#include "protocols/common/description.h"
#include "protocols/common/framer.h"
#include "protocols/common/relaymask.h"

#include <optional>
#include <variant>

namespace relaydeck::hidrelay {

/// Many unrelated devices have this id too.
constexpr quint16 vendorId = 0x16C0;
constexpr quint16 productId = 0x05DF;
constexpr int mostRelays = 8;
constexpr int longestName = 5;
/// Includes the leading report number, which is zero.
constexpr qsizetype reportSize = 9;

struct Switch {
    /// Empty to switch all relays.
    std::optional<int> index;
    bool on;
};
struct Rename {
    QString name;
};
struct GetReport {
};
struct GetProduct {
};
using Request = std::variant<Switch, Rename, GetReport, GetProduct>;

struct Report {
    QString name;
    RelayMask on;
};
struct Product {
    QString text;
};
using Response = std::variant<Report, Product>;

QByteArray encode(const Request &request);
QByteArray encodeResponse(const Response &response);
std::optional<Request> decodeRequest(QByteArrayView packet);
std::optional<Response> decodeResponse(QByteArrayView packet);

/// The relay count in a product string such as "USBRelay4". Empty for any other product: such a
/// device must not be sent anything.
std::optional<int> relayCountOf(const QString &product);

/// The framer treats the bytes of each `feed()` as one packet.
std::unique_ptr<Framer> makeFramer();
Description describe(QByteArrayView packet, std::optional<Direction> direction);

} // namespace relaydeck::hidrelay
