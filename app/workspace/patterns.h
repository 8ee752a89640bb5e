#pragma once

// Controllers, rules and sequences to start from. Their texts have blanks, such as <relay>, where
// the user must choose a channel.

#include "app/workspace/workspace.h"

namespace relaydeck {

/// The blank for a channel of this kind or, without a kind, for a board.
QString blankFor(std::optional<ChannelKind> kind);
/// A vocabulary whose only names are the blanks.
Vocabulary blankVocabulary();

struct Pattern {
    QString title{};
    std::variant<Controller, Rule, Sequence> draft{};
    /// For a controller: the longest time on that it suggests for its relay.
    std::optional<Millis> limit{};

    ItemKind kind() const
    {
        return std::visit(Overloaded{[](const Controller &) { return ItemKind::Controller; },
                                     [](const Rule &) { return ItemKind::Rule; },
                                     [](const Sequence &) { return ItemKind::Sequence; }},
                          draft);
    }
};

QList<Pattern> patterns();

} // namespace relaydeck
