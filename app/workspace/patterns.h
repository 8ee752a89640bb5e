#pragma once

// Rules and sequences to start from. Their texts have blanks, such as <relay>, where the user must
// choose a channel.

#include "app/workspace/workspace.h"

namespace relaydeck {

/// Without a kind, that for a board.
QString blankFor(std::optional<ChannelKind> kind);
/// Knows the blanks, and nothing else.
Vocabulary blankVocabulary();

struct Pattern {
    QString title{};
    std::variant<Rule, Sequence> draft{};
    /// Makes, of the saved rule, a second that it needs. May be null.
    std::optional<Rule> (*companionOf)(const Rule &, const Workspace &) = nullptr;
};

QList<Pattern> patterns();

} // namespace relaydeck
