#include "app/core/text.h"

#include <numeric>
#include <vector>

namespace relaydeck {
namespace {

QString lettersAndDigits(const QString &word)
{
    return word.toCaseFolded().removeIf(
        [](QChar character) { return !character.isLetterOrNumber(); });
}

/// How many characters must be added, removed or replaced.
qsizetype editDistance(const QString &from, const QString &to)
{
    std::vector<qsizetype> row(static_cast<std::size_t>(to.size()) + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const QChar character : from) {
        qsizetype diagonal = row[0]++;
        for (std::size_t at = 1; at < row.size(); ++at) {
            const qsizetype replacing = diagonal + (to[qsizetype(at) - 1] == character ? 0 : 1);
            diagonal = std::exchange(row[at], std::min({row[at] + 1, row[at - 1] + 1, replacing}));
        }
    }
    return row.back();
}

} // namespace

bool isControlCharacter(QChar character)
{
    const char16_t code = character.unicode();
    return character.category() == QChar::Other_Control || (code >= 0x2028 && code <= 0x202E)
           || (code >= 0x2066 && code <= 0x2069);
}

QString plainText(const QString &pasted)
{
    QString text = pasted.normalized(QString::NormalizationForm_KC);
    text.removeIf([](QChar character) { return character.category() == QChar::Other_Format; });
    for (QChar &character : text) {
        if (character.category() == QChar::Punctuation_Dash || character == u'−')
            character = u'-';
    }
    return text.simplified();
}

QString closestSpelling(const QString &typed, const QStringList &candidates)
{
    constexpr qsizetype longestWord = 64;
    constexpr qsizetype shortestStem = 4;
    const QString wanted = lettersAndDigits(typed.left(longestWord));
    QString closest;
    qsizetype least = longestWord;
    for (const QString &candidate : candidates) {
        const QString known = lettersAndDigits(candidate);
        const qsizetype distance = editDistance(wanted, known);
        const bool sharesStem = std::min(wanted.size(), known.size()) >= shortestStem
                                && (wanted.contains(known) || known.contains(wanted));
        if (distance < least && (sharesStem || distance <= (known.size() + 2) / 3)) {
            least = distance;
            closest = candidate;
        }
    }
    return closest;
}

QString listAlternatives(QStringList words)
{
    if (words.size() < 2)
        return words.value(0);
    const QString last = words.takeLast();
    return Text::tr("%1 or %2").arg(words.join(u", "), last);
}

} // namespace relaydeck
