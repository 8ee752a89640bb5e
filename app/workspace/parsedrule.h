#pragma once

#include "app/command/script.h"
#include "app/workspace/workspace.h"

namespace relaydeck {

/// A rule with its trigger, conditions and script parsed.
struct ParsedRule {
    When when{};
    QList<When> conditions{};
    Script script{};

    /// An error names the faulty part. Whether the boards can run the script is not checked.
    static Result<ParsedRule> from(const Rule &rule, const Workspace &workspace);
};

Result<QList<When>> parseConditions(const QStringList &texts, const Workspace &workspace,
                                    WhenRole role);
/// "Rain is off and Tank is above 20 %"
QString conditionsInWords(const QStringList &texts, const Vocabulary &vocabulary);

/// "At 06:30 on Mon to Fri, if Rain is off: pulse Lawn for 10 min". A part that cannot be read is
/// given as it was typed.
QString ruleInWords(const Rule &rule, const Vocabulary &vocabulary);
QString stepsInWords(const QString &script, const Vocabulary &vocabulary);

} // namespace relaydeck
