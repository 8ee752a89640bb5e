#pragma once

// CAN frames as candump writes them, to a log or to the screen:
//
//     (1772366400.010000) can0 01FF0A00#E000000085000000 R
//     (2026-03-01 12:00:00.010000)  can0  RX - -  01FF0A00   [8]  E0 00 00 00 85 00 00 00
//
// All but the identifier and the data may be left out.

#include "app/core/result.h"
#include "protocols/common/canframe.h"

#include <QDateTime>

namespace relaydeck {

struct CandumpRecord {
    QDateTime time{};
    QString interface{};
    std::optional<Direction> direction{};
    CanFrame frame{};
};

/// Whether the text is meant as candump records, and not as bare hex bytes.
bool looksLikeCandump(const QString &text);
/// One record or more, since pasting into a field joins lines.
Result<QList<CandumpRecord>> parseCandump(const QString &text);

/// "1772366400.010000", also with a decimal comma.
QDateTime timeFromSeconds(QString seconds);

} // namespace relaydeck
