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
    if (rule.conditions.size() > Rule::mostConditions)
        return Error::badInput(
            Text::tr("A rule has up to %1 conditions.").arg(Rule::mostConditions));

    QList<When> conditions;
    for (const QString &text : rule.conditions) {
        const Result<When> condition = parseWhen(text, vocabulary, WhenRole::Condition);
        if (!condition)
            return condition.error().at(Text::tr("condition %1").arg(conditions.size() + 1));
        conditions.append(*condition);
    }
    const Result<Script> script = Script::parse(rule.script, vocabulary);
    return script ? Result(ParsedRule{*when, conditions, *script}) : script.error();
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
    QStringList clauses;
    for (const QString &text : rule.conditions) {
        const Result<When> condition = parseWhen(text, vocabulary, WhenRole::Condition);
        clauses.append(condition ? stateInWords(*condition, vocabulary.catalog) : text);
    }
    const Result<When> when = parseWhen(rule.when, vocabulary);
    const QString trigger =
        capitalised(when ? triggerInWords(*when, vocabulary.catalog) : rule.when);
    const QString steps = stepsInWords(rule.script, vocabulary);
    return clauses.isEmpty()
               ? Text::tr("%1, %2").arg(trigger, steps)
               : Text::tr("%1, if %2: %3").arg(trigger, clauses.join(Text::tr(" and ")), steps);
}

} // namespace relaydeck
