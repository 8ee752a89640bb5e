#pragma once

#include "app/core/result.h"

namespace relaydeck {

/// Typed text without its quotation marks, with a record of which characters were quoted.
class Phrase
{
public:
    Phrase() = default;
    /// A phrase with nothing quoted: a quotation mark in `text` is an ordinary character.
    explicit Phrase(QString text) : m_text(std::move(text)), m_quotes(m_text.size(), 0) {}
    static Phrase quoted(const QString &text);
    /// Takes the quotation marks out. Nothing if there are none, or one is not closed.
    static std::optional<Phrase> withoutQuotes(const QString &typed);
    /// Joins the words with single spaces.
    static Phrase join(const QList<Phrase> &words);

    const QString &text() const { return m_text; }
    /// The text with its quotation marks put back.
    QString withQuotes() const;
    qsizetype size() const { return m_text.size(); }
    bool isQuotedAt(qsizetype position) const { return m_quotes.value(position) != 0; }
    bool startsUnquotedWith(QStringView prefix) const
    {
        return !isQuotedAt(0) && m_text.trimmed().startsWith(prefix);
    }
    /// Whether a quotation begins or ends inside the phrase.
    bool crossesQuotes() const;
    /// The characters from `from` up to `to`, without leading and trailing spaces.
    Phrase trimmedPart(qsizetype from, qsizetype to) const;

    /// `quotation` numbers the pair of quotes that the character stood in; zero if it was unquoted.
    void append(QChar character, int quotation);

private:
    QString m_text;
    QList<int> m_quotes;
};

/// A line of a script, split at spaces. Double quotes keep words together, and a backslash inside
/// them escapes.
struct TypedLine {
    /// Includes the words of a comment, up to any quotation mark that is not closed.
    QList<Phrase> words{};
    /// The numbers of words after which the command can end: before each word that starts with
    /// `#`, and at the end of the line. In rising order, and never empty.
    QList<qsizetype> ends{};

    static Result<TypedLine> split(const QString &line);
    QList<Phrase> wordsBeforeComment() const { return words.first(ends.first()); }
};

/// Turns arguments into phrases. The shell has removed the quotes, so an argument with a space
/// counts as quoted.
QList<Phrase> phrasesOf(const QStringList &arguments);
QStringList textsOf(const QList<Phrase> &words);

/// In double quotes, with backslashes where they are needed.
QString inQuotes(const QString &text);
/// The text unchanged if it reads back as one plain word, else in quotes.
QString asWord(const QString &text);

} // namespace relaydeck
