#include "app/command/rewriter.h"

#include "app/command/whentext.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

/// Whether the line parses as the statement. Of a trigger only the subject and the timeout are
/// compared, since a threshold in a gauge's unit follows that gauge's scale.
bool readsAs(const QString &line, const Vocabulary &vocabulary, const Script::Statement &statement)
{
    const Result<Script::Statement> read = Script::parseLine(line, vocabulary);
    const auto *wait = std::get_if<Script::WaitFor>(&statement);
    const auto *again = read ? std::get_if<Script::WaitFor>(&*read) : nullptr;
    if (wait && again)
        return subjectOf(wait->when) == subjectOf(again->when) && wait->timeout == again->timeout;
    return read && *read == statement;
}

/// Whether the subject's terminal range has changed. A level cannot be converted to the new range,
/// so it stays as typed.
bool hasNewRange(const Subject &subject, const Catalog &before, const Catalog &after)
{
    return subject.channel && subject.isIn(after)
           && subject.channelIn(before).scale.terminal != subject.channelIn(after).scale.terminal;
}

bool setsNewRange(const Script::Statement &statement, const Catalog &before, const Catalog &after)
{
    const auto *analog = std::get_if<command::Analog>(std::get_if<Command>(&statement));
    return analog && std::ranges::any_of(analog->outputs, [&](const BoardChannels &part) {
               const ChannelId output{ChannelKind::AnalogOutput, part.channels.indices().value(0)};
               return hasNewRange({part.board, output}, before, after);
           });
}

Error wouldChangeMeaning(const QString &text)
{
    return Error::badInput(
        Text::tr("\"%1\" would come to mean something else: change it first.").arg(text.trimmed()));
}

/// The ways to write a trigger, best first. A threshold is kept as typed if it can be.
QStringList spellingsOf(const When &when, const QString &typed, const Vocabulary &vocabulary)
{
    static const QRegularExpression threshold(u"^.+( (?:above|below) .+)$"_s,
                                              QRegularExpression::CaseInsensitiveOption);
    QStringList texts;
    if (std::holds_alternative<when::Crosses>(when)) {
        for (const QString &opening : openingsOf(when, vocabulary))
            texts.append(opening + threshold.match(typed.simplified()).captured(1));
    }
    return texts << printWhen(when, vocabulary);
}

} // namespace

Result<Rewriter::Rewritten> Rewriter::respell(const Script::Statement &statement) const
{
    if (const auto *wait = std::get_if<Script::WaitFor>(&statement)) {
        const Result<Rewritten> trigger = when(wait->text, WhenRole::Trigger);
        return trigger ? Result(Rewritten{Script::waitForLine(trigger->text, wait->timeout),
                                          trigger->isBroken})
                       : trigger;
    }
    const auto *command = std::get_if<Command>(&statement);
    const bool isBroken = command && !knowsAllOf(*command, m_after);
    return Rewritten{Script::printLine(statement, isBroken ? qualified() : m_after), isBroken};
}

Result<Rewriter::Rewritten> Rewriter::line(const QString &text) const
{
    const Result<Script::Statement> statement = Script::parseLine(text, m_before);
    if (!statement || readsAs(text, m_after, *statement))
        return Rewritten{text};
    if (setsNewRange(*statement, m_before.catalog, m_after.catalog))
        return Rewritten{text, !Script::parseLine(text, m_after)};
    const Result<Rewritten> printed = respell(*statement);
    if (!printed)
        return printed;

    const QString indent = text.left(text.indexOf(text.trimmed()));
    const QString comment = Script::commentOf(text, m_before);
    const auto fits = [&](const QString &line) {
        return printed->isBroken ? !Script::parseLine(line, m_after)
                                 : readsAs(line, m_after, *statement);
    };
    if (fits(printed->text + comment))
        return Rewritten{indent + printed->text + comment, printed->isBroken};
    if (fits(printed->text))
        return Rewritten{indent + comment.trimmed() + u'\n' + indent + printed->text,
                         printed->isBroken};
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

Result<Rewriter::Rewritten> Rewriter::when(const QString &text, WhenRole role) const
{
    const Result<When> meant = parseWhen(text, m_before, role);
    const std::optional<Subject> subject = meant ? subjectOf(*meant) : std::nullopt;
    if (!subject)
        return Rewritten{text};
    if (hasNewRange(*subject, m_before.catalog, m_after.catalog))
        return Rewritten{text, !parseWhen(text, m_after, role)};
    const bool isBroken = !subject->isIn(m_after.catalog);
    const auto fits = [&](const QString &candidate) {
        const Result<When> read = parseWhen(candidate, m_after, role);
        return isBroken ? !read : read && subjectOf(*read) == subject;
    };
    if (!isBroken && fits(text))
        return Rewritten{text};
    for (const QString &candidate : spellingsOf(*meant, text, isBroken ? qualified() : m_after)) {
        if (fits(candidate))
            return Rewritten{candidate, isBroken};
    }
    return wouldChangeMeaning(text);
}

} // namespace relaydeck
