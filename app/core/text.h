#pragma once

#include <QStringList>

namespace relaydeck {

/// Also true for the marks that override the direction of the text after them.
bool isControlCharacter(QChar character);

/// The candidate that a typed word is probably a misspelling of; empty if none is close.
QString closestSpelling(const QString &typed, const QStringList &candidates);

/// "a, b or c"
QString listAlternatives(QStringList words);

} // namespace relaydeck
