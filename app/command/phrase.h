#pragma once

#include "app/core/result.h"

namespace relaydeck {

/// Typed text without its quotation marks, which still knows what stood inside them.
class Phrase
{
public:
    Phrase() = default;
    /// With no part in quotes; a quotation mark in it is a character like any other.
    explicit Phrase(QString text) : m_text(std::move(text)), m_quotes(m_text.size(), 0) {}
    static Phrase quoted(const QString &text);
    /// Takes the quotation marks out. Nothing if there are none, or one is not closed.
    static std::optional<Phrase> withoutQuotes(const QString &typed);
    /// With a space between each two.
    static Phrase join(const QList<Phrase> &words);

    const QString &text() const { return m_text; }
    /// As it could have been typed.
    QString withQuotes() const;
    qsizetype size() const { return m_text.size(); }
    bool isQuotedAt(qsizetype position) const { return m_quotes.value(position) != 0; }
    bool startsUnquotedWith(QStringView prefix) const
    {
        return !isQuotedAt(0) && m_text.trimmed().startsWith(prefix);
    }
    /// Whether a quotation begins or ends in the middle of it.
    bool crossesQuotes() const;
    /// Without the spaces at its ends.
    Phrase trimmedPart(qsizetype from, qsizetype to) const;

    /// Characters with the same number other than zero stood in the same pair of quotes.
    void append(QChar character, int quotation);

private:
    QString m_text;
    QList<int> m_quotes;
};

/// A line of a script, split at spaces. Double quotes keep words together, and a backslash inside
/// them escapes.
struct TypedLine {
    /// Those of a comment too, up to any quotation mark that is not closed.
    QList<Phrase> words{};
    /// The numbers of words after which the command can end: before each word that starts with
    /// `#`, and at the end of the line. In rising order, and never empty.
    QList<qsizetype> ends{};

    static Result<TypedLine> split(const QString &line);
    QList<Phrase> wordsBeforeComment() const { return words.first(ends.first()); }
};

/// A shell has taken the quotes away, but an argument with a space must have had some.
QList<Phrase> phrasesOf(const QStringList &arguments);
QStringList textsOf(const QList<Phrase> &words);

/// In double quotes, with backslashes where they are needed.
QString inQuotes(const QString &text);
/// As it is if it reads back as one plain word, else in quotes.
QString asWord(const QString &text);

} // namespace relaydeck
