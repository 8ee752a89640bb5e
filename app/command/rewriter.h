#pragma once

#include "app/command/script.h"
#include "app/command/when.h"

namespace relaydeck {

/// Keeps stored text meaning the same when names change. Text that still means the same stays as it
/// was typed, and so does text that had no meaning. Text whose board or scene is gone is written
/// with the board's name, so that it cannot come to mean another.
class Rewriter
{
public:
    struct Rewritten {
        QString text{};
        /// The text refers to a board, channel or scene that is gone, or has a level that its
        /// channel's new range refuses.
        bool isBroken = false;
    };

    Rewriter(const Vocabulary &before, const Vocabulary &after) : m_before(before), m_after(after)
    {
    }

    /// Both functions fail if no spelling keeps the text from meaning something else.
    Result<Rewritten> script(const QString &text) const;
    Result<Rewritten> when(const QString &text, WhenRole role) const;

private:
    Result<Rewritten> line(const QString &text) const;
    /// Prints the statement with the new names, whether or not its text needs to change.
    Result<Rewritten> respell(const Script::Statement &statement) const;
    Vocabulary qualified() const
    {
        return {m_before.catalog, {}, m_before.scenes, true, m_before.blinds};
    }

    Vocabulary m_before;
    Vocabulary m_after;
};

} // namespace relaydeck
