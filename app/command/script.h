#pragma once

#include "app/command/command.h"
#include "app/core/result.h"

namespace relaydeck {

/// Commands one a line, with `#` comments, `wait DURATION`, and `repeat N` … `end`.
struct Script {
    static constexpr qint64 sizeLimit = qint64(1024) * 1024;
    static constexpr int nestingLimit = 16;
    static constexpr int repeatLimit = 1'000'000'000;

    struct Wait {
        Millis duration;
        bool operator==(const Wait &) const = default;
    };
    struct Repeat {
        int times;
        bool operator==(const Repeat &) const = default;
    };
    struct End {
        bool operator==(const End &) const = default;
    };
    using Statement = std::variant<Command, Wait, Repeat, End>;
    struct Line {
        int number;
        Statement statement;
    };

    QList<Line> lines;

    /// Whether the two do the same, however they are written.
    bool hasSameStatementsAs(const Script &other) const
    {
        return std::ranges::equal(lines, other.lines, {}, &Line::statement, &Line::statement);
    }
    /// Whether it has a wait or a pulse.
    bool waits() const;
    /// How many lines a whole run passes, with repeats counted.
    double stepCount() const;

    /// Errors name the line.
    static Result<Script> parse(const QString &text, const Vocabulary &vocabulary);
    static Error errorAt(int lineNumber, const Error &error);
};

} // namespace relaydeck
