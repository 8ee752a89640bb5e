#pragma once

#include "app/command/command.h"
#include "app/command/when.h"
#include "app/core/result.h"

namespace relaydeck {

/// Commands one a line, with `#` comments, `wait DURATION`, `wait-for TRIGGER`, and `repeat N` …
/// `end`.
struct Script {
    static constexpr qint64 sizeLimit = qint64(1024) * 1024;
    static constexpr int nestingLimit = 16;
    static constexpr int repeatLimit = 1'000'000'000;

    struct Wait {
        Millis duration;
        bool operator==(const Wait &) const = default;
    };
    struct WaitFor {
        When when{};
        std::optional<Millis> timeout{};
        /// The trigger as it was typed.
        QString text{};

        bool operator==(const WaitFor &other) const
        {
            return when == other.when && timeout == other.timeout;
        }
    };
    struct Repeat {
        int times;
        bool operator==(const Repeat &) const = default;
    };
    struct End {
        bool operator==(const End &) const = default;
    };
    using Statement = std::variant<Command, Wait, WaitFor, Repeat, End>;
    struct Line {
        /// Zero for a line that was given alone, whose errors have no line number.
        int number;
        Statement statement;
    };

    QList<Line> lines;

    /// Whether the two do the same, however they are written.
    bool hasSameStatementsAs(const Script &other) const
    {
        return std::ranges::equal(lines, other.lines, {}, &Line::statement, &Line::statement);
    }
    /// Whether the script has a wait, a wait-for or a pulse.
    bool waits() const;
    /// How many lines a whole run passes, with repeats counted.
    double stepCount() const;

    /// Errors name the line.
    static Result<Script> parse(const QString &text, const Vocabulary &vocabulary);
    static Error errorAt(int lineNumber, const Error &error);

    /// For one line that is neither blank nor only a comment.
    static Result<Statement> parseLine(const QString &line, const Vocabulary &vocabulary);
    /// A line that parses back to the statement. The vocabulary must have all that it refers to.
    static QString printLine(const Statement &statement, const Vocabulary &vocabulary);
    /// The comment at the end of a line, with the spaces before it.
    static QString commentOf(const QString &line, const Vocabulary &vocabulary);
    /// The line that waits for a trigger, given as text.
    static QString waitForLine(const QString &trigger, std::optional<Millis> timeout);
    /// For a program's arguments after `wait-for`.
    static Result<WaitFor> parseWaitFor(const QList<Phrase> &words, const Vocabulary &vocabulary);
};

/// Goes through a script's lines in the order in which they run. It must not outlive the script.
class ScriptCursor
{
public:
    explicit ScriptCursor(const Script &script) : m_lines(script.lines) {}

    bool isAtEnd() const { return m_place == m_lines.size(); }
    qsizetype place() const { return m_place; }
    const Script::Line &line() const { return m_lines.at(m_place); }
    /// The outermost repeat's current round, from 1, and its number of rounds. Both are zero
    /// outside a repeat.
    std::pair<int, int> round() const;
    void advance();

private:
    struct Loop {
        qsizetype start;
        int round;
        int rounds;
    };

    const QList<Script::Line> &m_lines;
    qsizetype m_place = 0;
    QList<Loop> m_loops;
};

} // namespace relaydeck
