#pragma once

// Between our CAN frames and Qt's, and from Qt's bus errors to words.

#include "protocols/common/canframe.h"

#include <QCanBusFrame>

namespace relaydeck {

/// In the second byte of a controller's error frame, as Linux has it.
constexpr char receiveOverflow = 0x01;

QCanBusFrame toQt(const CanFrame &frame);
CanFrame fromQt(const QCanBusFrame &frame);

/// The state of the bus and its cure; empty if the frame tells of nothing that needs one.
QString wordsForErrorFrame(const QCanBusFrame &frame);

} // namespace relaydeck
