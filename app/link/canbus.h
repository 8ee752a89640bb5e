#pragma once

// Converts between our CAN frames and Qt's, and turns Qt's bus errors into messages.

#include "protocols/common/canframe.h"

#include <QCanBusFrame>

namespace relaydeck {

/// Linux's receive-overflow flag, in the second data byte of a controller's error frame.
constexpr char receiveOverflow = 0x01;

QCanBusFrame toQt(const CanFrame &frame);
CanFrame fromQt(const QCanBusFrame &frame);

/// A message with the bus error and what to do about it. Empty if the frame needs no action.
QString wordsForErrorFrame(const QCanBusFrame &frame);

} // namespace relaydeck
