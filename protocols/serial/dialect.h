#pragma once

#include "protocols/serial/pattern.h"

namespace relaydeck::serial {

struct Message {
    /// Empty if the board has no such message.
    Pattern request{};
    /// Empty if it does not answer.
    Pattern reply{};

    explicit operator bool() const { return !request.isEmpty(); }
};

/// How a simple serial board with a given number of relays is spoken to.
struct Dialect {
    /// Switches nothing.
    Message hello{};
    Message on{};
    Message off{};
    /// All relays at once, for a board with no `on` and `off`.
    Message set{};
    Message allOff{};
    Message read{};
    /// The least pause between two frames, and the time that a reply may take.
    Millis gap = 20ms;
    Millis timeout = 500ms;

    bool readsOneByOne() const { return has(read.reply, {Token::Kind::State}); }
    bool hasAddress() const { return has(on.request + set.request, {Token::Kind::Address}); }
};

} // namespace relaydeck::serial
