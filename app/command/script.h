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
    };
    struct Repeat {
        int times;
    };
    struct End {
    };
    using Statement = std::variant<Command, Wait, Repeat, End>;
    struct Line {
        int number;
        Statement statement;
    };

    QList<Line> lines;

    /// How many lines a whole run passes, with repeats counted.
    double stepCount() const;

    /// Errors name the line.
    static Result<Script> parse(const QString &text, const Vocabulary &vocabulary);
    static Error errorAt(int lineNumber, const Error &error);
};

} // namespace relaydeck
