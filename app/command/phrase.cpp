#include "app/command/phrase.h"

namespace relaydeck {
namespace {

// Word processors curl their quotes.
bool isQuotationMark(QChar character)
{
    return QStringView(u"\"“”„").contains(character);
}

/// Reads on from `at` to the end, or to a space outside quotes. Nothing if a quote is not closed.
std::optional<Phrase> readPhrase(const QString &typed, qsizetype &at, bool endsAtSpace)
{
    Phrase phrase;
    int quotations = 0;
    bool isQuoted = false;
    for (; at < typed.size() && (isQuoted || !endsAtSpace || !typed[at].isSpace()); ++at) {
        if (isQuotationMark(typed[at])) {
            isQuoted = !isQuoted;
            ++quotations;
            continue;
        }
        if (isQuoted && typed[at] == u'\\' && at + 1 < typed.size())
            ++at;
        phrase.append(typed[at], isQuoted ? quotations : 0);
    }
    return isQuoted ? std::nullopt : std::optional(phrase);
}

} // namespace

Phrase Phrase::quoted(const QString &text)
{
    Phrase phrase(text);
    phrase.m_quotes.fill(1);
    return phrase;
}

std::optional<Phrase> Phrase::withoutQuotes(const QString &typed)
{
    qsizetype at = 0;
    return std::ranges::any_of(typed, isQuotationMark) ? readPhrase(typed, at, false)
                                                       : std::nullopt;
}

Phrase Phrase::join(const QList<Phrase> &words)
{
    Phrase joined;
    for (const Phrase &word : words) {
        if (joined.size() > 0)
            joined.append(u' ', 0);
        joined.m_text += word.m_text;
        joined.m_quotes += word.m_quotes;
    }
    return joined;
}

QString Phrase::withQuotes() const
{
    QString typed;
    for (qsizetype from = 0, to = 0; from < size(); from = to) {
        while (to < size() && m_quotes[to] == m_quotes[from])
            ++to;
        const QString part = m_text.sliced(from, to - from);
        typed += isQuotedAt(from) ? inQuotes(part) : part;
    }
    return typed;
}

bool Phrase::crossesQuotes() const
{
    return std::ranges::adjacent_find(m_quotes, std::not_equal_to()) != m_quotes.end();
}

Phrase Phrase::trimmedPart(qsizetype from, qsizetype to) const
{
    while (from < to && m_text[from].isSpace())
        ++from;
    while (from < to && m_text[to - 1].isSpace())
        --to;
    Phrase part;
    part.m_text = m_text.sliced(from, to - from);
    part.m_quotes = m_quotes.sliced(from, to - from);
    return part;
}

void Phrase::append(QChar character, int quotation)
{
    m_text += character;
    m_quotes += quotation;
}

Result<TypedLine> TypedLine::split(const QString &line)
{
    TypedLine typed;
    for (qsizetype at = 0; at < line.size(); ++at) {
        if (line[at].isSpace())
            continue;
        if (line[at] == u'#')
            typed.ends.append(typed.words.size());
        const std::optional<Phrase> word = readPhrase(line, at, true);
        if (!word && typed.ends.isEmpty())
            return Error::badInput(Text::tr("A quotation mark is not closed."));
        if (!word)
            return typed;
        typed.words.append(*word);
    }
    typed.ends.append(typed.words.size());
    return typed;
}

QList<Phrase> phrasesOf(const QStringList &arguments)
{
    QList<Phrase> words;
    for (const QString &argument : arguments) {
        const bool wasQuoted = argument.contains(u' ') && !argument.trimmed().startsWith(u"--");
        words.append(wasQuoted ? Phrase::quoted(argument) : Phrase(argument));
    }
    return words;
}

QStringList textsOf(const QList<Phrase> &words)
{
    QStringList texts;
    for (const Phrase &word : words)
        texts.append(word.text());
    return texts;
}

QString inQuotes(const QString &text)
{
    QString escaped;
    for (const QChar character : text) {
        if (isQuotationMark(character) || character == u'\\')
            escaped += u'\\';
        escaped += character;
    }
    return u'"' + escaped + u'"';
}

QString asWord(const QString &text)
{
    const bool isPlain = !text.isEmpty() && !text.startsWith(u'#') && !text.startsWith(u"--")
                         && std::ranges::none_of(text, [](QChar character) {
                                return character.isSpace() || isQuotationMark(character);
                            });
    return isPlain ? text : inQuotes(text);
}

} // namespace relaydeck
