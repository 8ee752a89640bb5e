#pragma once

// The relay boards of the Xinke family. A frame is eight bytes: 55h to the board or 22h from it,
// address, function, four data bytes with the highest first, and the sum. docs/relay55.md has the
// sources.

#include "protocols/common/description.h"
#include "protocols/common/framer.h"
#include "protocols/common/relaymask.h"

#include <memory>
#include <optional>
#include <variant>

namespace relaydeck::relay55 {

using Address = quint8;
/// The address that every board obeys.
constexpr Address broadcast = 245;
constexpr Millis longestTimer{0xFFFFFF};
/// Models with inputs report them from this bit of the state upwards.
constexpr int firstInputBit = 16;

enum class Change { Off, On, Toggle };

struct ReadState {
};
struct SwitchOne {
    Change change;
    int index;
};
/// The one function that every board knows.
struct SetAll {
    RelayMask on;
};
struct SwitchMany {
    Change change;
    RelayMask relays;
};
/// Switches a relay now, and back after `length`.
struct SwitchTimed {
    bool onFirst;
    int index;
    Millis length;
};
struct ReadAddress {
};
/// The board accepts this only within 10 s of power-up.
struct WriteAddress {
    Address address;
};

using Function =
    std::variant<ReadState, SwitchOne, SetAll, SwitchMany, SwitchTimed, ReadAddress, WriteAddress>;

struct Request {
    Address address;
    Function function;
    bool wantsReply = true;
};

/// A board's reply. Except for the address functions, it holds the whole state after the command.
struct Report {
    Address address;
    /// The request's function code, or zero from a board that knows only SetAll.
    quint8 code;
    quint32 data;

    bool answers(const Request &request) const;
    /// Whether the reported relays are as the request would leave them. If not, this report may be
    /// a late answer to an earlier request.
    bool follows(const Request &request, RelayMask relays) const;
    bool holdsState() const;
};

quint8 codeOf(const Request &request);
QByteArray encode(const Request &request);
QByteArray encode(const Report &report);
std::optional<Request> decodeRequest(QByteArrayView frame);
std::optional<Report> decodeReport(QByteArrayView frame);

/// Completes a request from its first seven bytes; a checksum that is given is replaced. Empty
/// unless there are seven or eight bytes that start with 55h.
QByteArray withChecksum(QByteArrayView start);

/// Frames both directions, so that an echo is not mistaken for noise.
std::unique_ptr<Framer> makeFramer();
Description describe(QByteArrayView frame, std::optional<Direction> direction);

} // namespace relaydeck::relay55
