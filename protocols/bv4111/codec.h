#pragma once

#include "protocols/bv4111/messages.h"
#include "protocols/common/description.h"
#include "protocols/common/framer.h"

#include <memory>

namespace relaydeck::bv4111 {

/// A board detects the baud rate from this byte, whatever its end-of-line byte is.
constexpr char carriageReturn = '\r';
/// A board may answer an empty line with this character.
constexpr char prompt = '*';

QByteArray encode(Address address, const Order &order, Delimiters marks = {});
QByteArray encode(Broadcast broadcast, Delimiters marks = {});
QByteArray encode(const Response &response, Delimiters marks = {});
Response refusal(ErrorCode code);

/// Reads what follows the address, without the end of the line.
std::variant<Order, ErrorCode> decodeOrder(QByteArrayView text);
std::optional<Response> decodeResponse(QByteArrayView frame, Delimiters marks = {});

/// Whether a byte could end a reply or a line without being mistaken for a part of one.
bool isFitForMark(quint8 byte);

/// The framer ends a frame at any byte that cannot be reply text, so it works with any ACK and NACK
/// bytes. It discards the echo of a request.
std::unique_ptr<Framer> makeFramer();
Description describe(QByteArrayView frame, std::optional<Direction> direction);

} // namespace relaydeck::bv4111
