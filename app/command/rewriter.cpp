#include "app/command/rewriter.h"

#include "app/command/parser.h"
#include "app/command/printer.h"
#include "app/command/when.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

Result<Command> commandIn(const QString &line, const Vocabulary &vocabulary)
{
    const Result<TypedLine> typed = TypedLine::split(line);
    return typed ? parseCommand(*typed, vocabulary) : typed.error();
}

bool readsAs(const QString &line, const Vocabulary &vocabulary, const Command &command)
{
    const Result<Command> read = commandIn(line, vocabulary);
    return read && *read == command;
}

/// With the spaces before it. A name may contain a `#`, so the parser decides where it starts.
QString commentOf(const QString &line, const Vocabulary &vocabulary, const Command &command)
{
    static const QRegularExpression start(uR"(\s+#)"_s);
    for (const QRegularExpressionMatch &match : start.globalMatch(line)) {
        if (readsAs(line.left(match.capturedStart()), vocabulary, command))
            return line.mid(match.capturedStart());
    }
    return {};
}

Error wouldChangeMeaning(const QString &text)
{
    return Error::badInput(
        Text::tr("\"%1\" would come to mean something else: change it first.").arg(text.trimmed()));
}

/// The ways to write a trigger, best first. A threshold is kept as typed if it can be, else in
/// volts.
QStringList spellingsOf(const When &when, const QString &typed, const Vocabulary &vocabulary)
{
    const auto [subject, kind] = *subjectOf(when);
    if (std::holds_alternative<when::ComesOnline>(when)) {
        const QString name = vocabulary.nameOfBoard(subject.board);
        return {u"online "_s + name, u"online "_s + inQuotes(name)};
    }
    QStringList conditions{typed.simplified().section(u' ', -1)};
    if (const auto *crossing = std::get_if<when::Crosses>(&when)) {
        static const QRegularExpression condition(u"^.+ ((?:above|below) .+)$"_s,
                                                  QRegularExpression::CaseInsensitiveOption);
        conditions = {condition.match(typed.simplified()).captured(1),
                      u"%1 %2V hysteresis %3V"_s.arg(crossing->upwards ? u"above" : u"below")
                          .arg(crossing->threshold, 0, 'g', 10)
                          .arg(crossing->hysteresis, 0, 'g', 10)};
    }
    QStringList texts;
    for (const QString &ending : std::as_const(conditions)) {
        for (const Spelling spelling : spellings)
            texts.append(u"%1 %2 %3"_s.arg(typed.simplified().section(u' ', 0, 0),
                                           spell({subject}, kind, vocabulary, spelling), ending));
    }
    return texts;
}

} // namespace

Result<Rewriter::Rewritten> Rewriter::line(const QString &text) const
{
    const Result<Command> command = commandIn(text, m_before);
    if (!command || readsAs(text, m_after, *command))
        return Rewritten{text};
    const bool isBroken = !knowsAllOf(*command, m_after);
    const QString indent = text.left(text.indexOf(text.trimmed()));
    const QString printed = indent + printCommand(*command, isBroken ? qualified() : m_after);
    const QString comment = commentOf(text, m_before, *command);
    const auto fits = [&](const QString &line) {
        return isBroken ? !commandIn(line, m_after) : readsAs(line, m_after, *command);
    };
    if (fits(printed + comment))
        return Rewritten{printed + comment, isBroken};
    if (fits(printed))
        return Rewritten{indent + comment.trimmed() + u'\n' + printed, isBroken};
    return wouldChangeMeaning(text);
}

Result<Rewriter::Rewritten> Rewriter::script(const QString &text) const
{
    QStringList lines = text.split(u'\n');
    bool isBroken = false;
    for (QString &typed : lines) {
        const Result<Rewritten> rewritten = line(typed);
        if (!rewritten)
            return rewritten;
        typed = rewritten->text;
        isBroken = isBroken || rewritten->isBroken;
    }
    return Rewritten{lines.join(u'\n'), isBroken};
}

// Only the subject must stay the same: a threshold in a gauge's unit follows that gauge's scale.
Result<Rewriter::Rewritten> Rewriter::trigger(const QString &text) const
{
    const Result<When> when = parseWhen(text, m_before.catalog);
    const auto subject = when ? subjectOf(*when) : std::nullopt;
    if (!subject)
        return Rewritten{text};
    const bool isBroken = !knowsAllOf({subject->first}, subject->second, m_after.catalog);
    const QStringList kept = isBroken ? QStringList() : QStringList{text};
    for (const QString &candidate :
         kept + spellingsOf(*when, text, isBroken ? qualified() : m_after)) {
        const Result<When> read = parseWhen(candidate, m_after.catalog);
        if (isBroken ? !read : read && subjectOf(*read) == subject)
            return Rewritten{candidate, isBroken};
    }
    return wouldChangeMeaning(text);
}

} // namespace relaydeck
