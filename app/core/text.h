#pragma once

#include <QStringList>

namespace relaydeck {

/// Also true for the marks that override the direction of the text after them.
bool isControlCharacter(QChar character);

/// Text as it was pasted from a page or a word processor, as a keyboard would have typed it: with
/// plain spaces, digits and minus signs, and nothing invisible.
QString plainText(const QString &pasted);

/// The candidate that a typed word is probably a misspelling of; empty if none is close.
QString closestSpelling(const QString &typed, const QStringList &candidates);

/// "a, b or c"
QString listAlternatives(QStringList words);

} // namespace relaydeck
