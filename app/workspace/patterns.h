#pragma once

// Rules and sequences to start from. Their texts have blanks, such as <relay>, where the user must
// choose a channel.

#include "app/workspace/workspace.h"

namespace relaydeck {

/// The blank for a channel of this kind or, without a kind, for a board.
QString blankFor(std::optional<ChannelKind> kind);
/// A vocabulary whose only names are the blanks.
Vocabulary blankVocabulary();

struct Pattern {
    QString title{};
    std::variant<Rule, Sequence> draft{};
};

QList<Pattern> patterns();

} // namespace relaydeck
