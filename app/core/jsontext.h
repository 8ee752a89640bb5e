#pragma once

#include "app/core/result.h"

#include <QJsonDocument>

namespace relaydeck {

struct ParsedJson {
    QJsonDocument document{};
    /// For keys that an object has twice, in any letter case.
    QStringList warnings{};
};

/// Reads JSON that a person may have edited. A trailing comma and a no-break space are read, since
/// nothing is lost without them. For any other slip the error gives the line and the cause.
Result<ParsedJson> parseJsonText(const QString &text, int nestingLimit);

} // namespace relaydeck
