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

/// How a board tells its state. All switch alike, and none answers that.
enum class Kind { Mute, Text, Binary, Feedback };

/// Also the answer of the feedback kind.
struct Switch {
    int index;
    bool on;
};
/// For the text and the binary kind. It is safe on all.
struct AskAll {
};
/// For the feedback kind. Nobody knows what the others make of it.
struct AskOne {
    int index;
};
/// Switches on the feedback kind, and asks on another. We never send it.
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
/// One relay, from a line of text or from an A0 frame.
std::optional<Switch> decodeState(QByteArrayView frame);
/// From all that was heard after AskAll. There is no end mark and no sum, so the whole must fit.
std::optional<Report> decodeReport(QByteArrayView heard);
bool isPossibleCount(int relays);

/// Frames both directions. A line of text is a frame, and so are the binary kind's eight bytes.
std::unique_ptr<Framer> makeFramer();
Description describe(QByteArrayView frame, std::optional<Direction> direction);

} // namespace relaydeck::lcus
