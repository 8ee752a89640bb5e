#pragma once

#include "protocols/common/basics.h"

#include <QList>

#include <functional>

namespace relaydeck {

/// The order of requests on a board and on its shared line: highest first, then by arrival.
enum class Priority { Poll, Write, DueOff, AllOff };

enum class Parity { None, Even, Odd };

/// One frame to send, and how to know its answer.
struct Exchange {
    QByteArray request{};
    /// Recognises an answer frame; empty for a request that has no answer. The callback can outlive
    /// its sender, so it must capture by value.
    std::function<bool(const QByteArray &frame)> accepts{};
    int expectedFrames = 1;
    /// The timeout on a fast line. If an answer is expected, the link adds its round-trip
    /// allowance.
    Millis timeout = 0ms;
    /// The sender measures its own round trips, so the link adds nothing to `timeout`.
    bool isTimedBySender = false;
    /// The least time between the opening of the port and this request.
    Millis warmUp = 0ms;
    /// The least time between the previous request and this one.
    Millis spacing = 0ms;
    /// The least time between the last byte received and this request.
    Millis gap = 0ms;
    /// For an answer with no end mark: it ends after this silence, and `expectedFrames` is ignored.
    Millis closingSilence = 0ms;
    /// After a time-out, how long the line must have been quiet before the next request.
    Millis quiet = 0ms;
    /// Zero leaves the port's speed as it is.
    int baud = 0;
    Parity parity = Parity::None;
    int stopBits = 1;
    /// The board keeps nothing between requests that its sender relies on. So if a server that has
    /// answered hangs up, the link connects again and reports no loss.
    bool survivesHangUp = false;
    /// The far end may misread this request, and then all later ones. So if it gets no answer, the
    /// link reconnects before the next exchange.
    bool isTrial = false;
    /// False on a bus whose frames name their sender: other requests may be sent while this one
    /// awaits its answer.
    bool holdsLine = true;
};

/// How an Exchange ended.
struct Answer {
    bool complete = false;
    QList<QByteArray> frames{};
    /// The first bytes received during the exchange, to tell silence from an echo or another
    /// device.
    QByteArray heard{};
    bool wasHungUpOn = false;
};

} // namespace relaydeck
