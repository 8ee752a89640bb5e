#include "app/device/names.h"

#include <QRegularExpression>

namespace relaydeck {

Outcome checkNameText(const QString &name)
{
    static const QRegularExpression reserved(uR"(^([\d\s-]+|all|none)$)"_s,
                                             QRegularExpression::CaseInsensitiveOption);
    if (name.isEmpty() || name.size() > longestName)
        return Error::badInput(Text::tr("A name needs 1 to %1 characters.").arg(longestName));
    if (reserved.match(name).hasMatch()) {
        return Error::badInput(
            Text::tr("\"%1\" already means relays in a command: choose another name.").arg(name));
    }
    return Done();
}

} // namespace relaydeck
