#include "app/workspace/parsedrule.h"

#include "app/command/sentence.h"

namespace relaydeck {

Result<ParsedRule> ParsedRule::from(const Rule &rule, const Workspace &workspace)
{
    const Vocabulary vocabulary = workspace.vocabulary();
    const Result<When> when = parseWhen(rule.when, vocabulary);
    if (const Outcome located =
            when ? checkLocationFor(*when, workspace.automation().location) : when.error();
        !located)
        return located.error().at(Text::tr("when"));
    const Result<QList<When>> conditions =
        parseConditions(rule.conditions, workspace, WhenRole::Condition);
    const Result<Script> script =
        conditions ? Script::parse(rule.script, vocabulary) : conditions.error();
    return script ? Result(ParsedRule{*when, *conditions, *script}) : script.error();
}

Result<QList<When>> parseConditions(const QStringList &texts, const Workspace &workspace,
                                    WhenRole role)
{
    if (texts.size() > Rule::mostConditions)
        return Error::badInput(
            Text::tr("It can have up to %1 conditions.").arg(Rule::mostConditions));
    QList<When> conditions;
    for (const QString &text : texts) {
        const Result<When> condition = parseWhen(text, workspace.vocabulary(), role);
        const Outcome located = condition
                                    ? checkLocationFor(*condition, workspace.automation().location)
                                    : condition.error();
        if (!located)
            return located.error().at(Text::tr("condition %1").arg(conditions.size() + 1));
        conditions.append(*condition);
    }
    return conditions;
}

QString conditionsInWords(const QStringList &texts, const Vocabulary &vocabulary)
{
    QStringList clauses;
    for (const QString &text : texts) {
        const Result<When> condition = parseWhen(text, vocabulary, WhenRole::While);
        clauses.append(condition ? stateInWords(*condition, vocabulary.catalog) : text);
    }
    // "until 22 °C and Window is off" would read as one level.
    const bool hasLevel = !texts.filter(u" until "_s, Qt::CaseInsensitive).isEmpty();
    return clauses.join(hasLevel ? Text::tr(", and ") : Text::tr(" and "));
}

QString stepsInWords(const QString &script, const Vocabulary &vocabulary)
{
    constexpr qsizetype longestAsTyped = 500;
    const Result<Script> parsed = Script::parse(script, vocabulary);
    return parsed ? scriptInWords(*parsed, vocabulary)
                  : script.left(longestAsTyped).trimmed().replace(u'\n', u"; "_s);
}

QString ruleInWords(const Rule &rule, const Vocabulary &vocabulary)
{
    const Result<When> when = parseWhen(rule.when, vocabulary);
    const QString trigger =
        capitalised(when ? triggerInWords(*when, vocabulary.catalog) : rule.when);
    const QString steps = stepsInWords(rule.script, vocabulary);
    return rule.conditions.isEmpty()
               ? Text::tr("%1, %2").arg(trigger, steps)
               : Text::tr("%1, if %2: %3")
                     .arg(trigger, conditionsInWords(rule.conditions, vocabulary), steps);
}

} // namespace relaydeck
