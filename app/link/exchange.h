#pragma once

#include "protocols/common/basics.h"

#include <QList>

#include <functional>

namespace relaydeck {

/// Who goes first, on a board and on the line that it shares. Equals go in order of arrival.
enum class Priority { Poll, Write, AllOff };

enum class Parity { None, Even, Odd };

/// One frame to send, and how to know its answer.
struct Exchange {
    QByteArray request{};
    /// Recognises an answer; none for a request that has no answer. It can outlive its sender, so
    /// it captures by value.
    std::function<bool(const QByteArray &frame)> accepts{};
    int expectedFrames = 1;
    /// On a quick line. Where there is an answer, the link adds what its round trip needs.
    Millis timeout = 0ms;
    /// The least time since the request before it.
    Millis spacing = 0ms;
    /// The least time since the last byte that was heard.
    Millis gap = 0ms;
    /// For an answer with no end mark, in place of a number of frames: it ends after this silence.
    Millis closingSilence = 0ms;
    /// After a time-out, how long the line must have been quiet before the next request.
    Millis quiet = 0ms;
    /// Zero leaves the port's speed as it is.
    int baud = 0;
    Parity parity = Parity::None;
    /// The far end may misread it, and then all that follows. So if it gets no answer, the next
    /// exchange gets a new connection.
    bool isTrial = false;
    /// False on a bus whose frames name their sender: others may go while the answer is awaited.
    bool holdsLine = true;
};

/// How an Exchange ended.
struct Answer {
    bool complete = false;
    QList<QByteArray> frames{};
    /// The start of all that arrived meanwhile, to tell silence from an echo or a stranger.
    QByteArray heard{};
};

} // namespace relaydeck
