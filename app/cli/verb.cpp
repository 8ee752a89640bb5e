#include "app/cli/verb.h"

#include <QRegularExpression>

namespace relaydeck {
namespace {

/// The most words of a name, a duration or a trigger that is not quoted.
constexpr qsizetype manyWords = 20;

const QList<std::pair<QString, Verbs>> &sections()
{
    static const QList<std::pair<QString, Verbs>> all{
        {Text::tr("Commands"), boardVerbs() + settingsVerbs() + followingVerbs() + toolVerbs()},
        {Text::tr("The workspace"), workspaceVerbs() + historyVerbs()},
        {Text::tr("Device files"), deviceVerbs()},
        {Text::tr("Automation"), controllerVerbs() + blindVerbs() + automationVerbs()},
        {Text::tr("Alarms"), alarmVerbs()},
        {Text::tr("The station"), stationVerbs()},
        {Text::tr("MQTT and Home Assistant"), mqttVerbs()}};
    return all;
}

const QRegularExpression &flagPattern()
{
    static const QRegularExpression flag(
        uR"( (?<optional>\[)?--(?<name>[a-z-]+)(?<value> [A-Z]+)?\]?(?<repeated>\.\.\.)?)"_s);
    return flag;
}

bool hasItsFlags(const Verb &verb, const Invocation &invocation)
{
    QStringList others = invocation.flags.keys();
    for (const QRegularExpressionMatch &flag : flagPattern().globalMatch(verb.usage)) {
        const QString name = flag.captured(u"name");
        const bool isGiven = name == u"type" || name == u"port" ? invocation.config.has_value()
                                                                : others.removeOne(name);
        if (!isGiven && flag.captured(u"optional").isEmpty())
            return false;
    }
    return others.isEmpty();
}

bool hasItsArguments(const Verb &verb, const Invocation &invocation)
{
    static const QRegularExpression phrase(u"NAME|RELAYS|CHANNEL|DURATION|TRIGGER|SIZE"_s);
    const QString form = QString(verb.usage).remove(flagPattern());
    const QStringList places = form.split(u' ');
    const qsizetype given = 1 + invocation.arguments.size();
    const qsizetype most = places.size() + (form.contains(phrase) ? manyWords : 0);
    return given >= places.size() - form.count(u'[') && (given <= most || form.contains(u"..."));
}

} // namespace

QStringList Verb::words() const
{
    static const QRegularExpression start(u"^[a-z][a-z-]*( [a-z][a-z-]*(?= |$))*"_s);
    return start.match(usage).captured().split(u' ');
}

Result<Verb> findVerb(const Invocation &invocation)
{
    const QStringList typed{invocation.verb, invocation.arguments.value(0).toLower()};
    // By how many of their words were typed. Zero is for the rows whose second word was not.
    std::map<qsizetype, Verbs> rows;
    for (const auto &[title, verbs] : sections()) {
        for (const Verb &verb : verbs) {
            if (!verb.usage.startsWith(invocation.verb))
                continue;
            if (const QStringList words = verb.words(); words.first() == invocation.verb)
                rows[words == typed.first(words.size()) ? words.size() : 0].append(verb);
        }
    }
    if (rows.empty())
        return Error::badInput(Text::tr("There is no command \"%1\": --help lists them.")
                                   .arg(invocation.verb.left(40)));

    const auto &[matching, closest] = *rows.rbegin();
    QStringList usages;
    for (const Verb &verb : closest) {
        const bool fits = hasItsFlags(verb, invocation) && hasItsArguments(verb, invocation);
        if (matching > 0 && (verb.isCommand || fits))
            return verb;
        usages.append(verb.usage);
    }
    if (matching == 1) {
        for (const Verb &verb : std::as_const(rows[0]))
            usages.append(verb.usage);
    }
    return Error::badInput(Text::tr("Write it as: %1").arg(usages.join(Text::tr(", or "))));
}

QMap<QString, FlagKind> verbFlags()
{
    QString usages;
    for (const auto &[title, verbs] : sections()) {
        for (const Verb &verb : verbs)
            usages += verb.usage + u'\n';
    }
    QMap<QString, FlagKind> flags;
    for (const QRegularExpressionMatch &flag : flagPattern().globalMatch(usages)) {
        FlagKind &kind = flags[flag.captured(u"name")];
        if (!flag.captured(u"value").isEmpty())
            kind = flag.captured(u"repeated").isEmpty() ? FlagKind::Valued : FlagKind::Repeated;
    }
    flags.remove(u"type"_s);
    flags.remove(u"port"_s);
    return flags;
}

// resources/manual-page.sh and completion.bash read this layout.
QString verbsHelp()
{
    constexpr qsizetype usageWidth = 22;
    const QString indent = u'\n' + QString(2 + usageWidth, u' ');
    QString text;
    for (const auto &[title, verbs] : sections()) {
        text += u"\n%1:\n"_s.arg(title);
        for (const Verb &verb : verbs) {
            if (verb.help.isEmpty())
                continue;
            text += u"  "_s
                    + (verb.usage.size() < usageWidth - 1 ? verb.usage.leftJustified(usageWidth)
                                                          : verb.usage + indent)
                    + QString(verb.help).replace(u'\n', indent) + u'\n';
        }
    }
    return text;
}

} // namespace relaydeck
