#pragma once

// The LCUS boards and their clones, behind a CH340. A request is A0h, the relay's number, an
// operation and the sum. docs/lcus.md has the sources.

#include "protocols/common/description.h"
#include "protocols/common/framer.h"
#include "protocols/common/relaymask.h"

#include <optional>
#include <variant>

namespace relaydeck::lcus {

constexpr int mostRelays = 8;

/// How a board reports its state. All kinds take the same switch command, and none answers it.
enum class Kind { Mute, Text, Binary, Feedback };

/// Switches one relay. The feedback kind answers AskOne with this frame too.
struct Switch {
    int index;
    bool on;
};
/// Queries all relays of the text and the binary kind. Safe to send to every kind.
struct AskAll {
};
/// Queries one relay of the feedback kind. Its effect on the other kinds is unknown.
struct AskOne {
    int index;
};
/// Any other operation code: a switch command to the feedback kind, but a query to another kind. We
/// never send it.
struct OtherOperation {
    int index;
    quint8 code;
};
using Request = std::variant<Switch, AskAll, AskOne, OtherOperation>;

/// The answer to AskAll.
struct Report {
    Kind kind;
    int relays;
    RelayMask on;
};

QByteArray encode(const Request &request);
QByteArray encodeReport(const Report &report);
std::optional<Request> decodeRequest(QByteArrayView frame);
/// Decodes the state of one relay from a line of text or from an A0 frame.
std::optional<Switch> decodeState(QByteArrayView frame);
/// Decodes all bytes received after AskAll. A report has no end mark and no checksum, so the bytes
/// must be valid as a whole.
std::optional<Report> decodeReport(QByteArrayView heard);
bool isPossibleCount(int relays);

/// Frames both directions. A line of text is a frame, and so are the binary kind's eight bytes.
std::unique_ptr<Framer> makeFramer();
Description describe(QByteArrayView frame, std::optional<Direction> direction);

} // namespace relaydeck::lcus
