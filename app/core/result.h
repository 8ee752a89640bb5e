#pragma once

#include "app/core/fields.h"
#include "app/core/keys.h"

#include <QStringList>

#include <optional>
#include <variant>

namespace relaydeck {

/// An error: its kind, and a sentence for the user with the cause and what to do about it.
struct Error {
    enum class Kind {
        Rejected,    ///< the board refused, or reading back showed that it did not take
        BadInput,    ///< nothing was sent
        Unreachable, ///< the port cannot be opened, or the board does not answer
        Unsafe,      ///< refused for safety
        Cancelled,   ///< overtaken by all-off, or by the program ending
        Late,        ///< its time had passed, through no fault of the board
    };

    Kind kind;
    QString message;
    /// Advice that refers to command-line flags. The window does not show it.
    QString shellHint{};

    static Error rejected(const QString &message) { return {Kind::Rejected, message}; }
    static Error badInput(const QString &message) { return {Kind::BadInput, message}; }
    static Error unreachable(const QString &message) { return {Kind::Unreachable, message}; }
    static Error unsafe(const QString &message) { return {Kind::Unsafe, message}; }
    static Error cancelled(const QString &message) { return {Kind::Cancelled, message}; }
    static Error late(const QString &message) { return {Kind::Late, message}; }

    /// The same error, with the place where it happened in front.
    Error at(const QString &place) const
    {
        return {kind, place.isEmpty() ? message : u"%1: %2"_s.arg(place, message), shellHint};
    }
    QString shellText() const { return shellHint.isEmpty() ? message : message + u' ' + shellHint; }
    bool operator==(const Error &) const = default;
    RELAYDECK_FIELDS(kind, message, shellHint)
};

constexpr auto keysOf(Error::Kind /*any*/)
{
    using enum Error::Kind;
    return std::to_array<Key<Error::Kind>>({{Rejected, "rejected"},
                                            {BadInput, "bad-input"},
                                            {Unreachable, "unreachable"},
                                            {Unsafe, "unsafe"},
                                            {Cancelled, "cancelled"},
                                            {Late, "late"}});
}

/// A value, or the error in its place.
template <typename T>
class [[nodiscard]] Result
{
public:
    Result(T value) : m_content(std::in_place_index<0>, std::move(value)) {}
    Result(Error error) : m_content(std::in_place_index<1>, std::move(error)) {}

    explicit operator bool() const { return m_content.index() == 0; }
    const T &operator*() const { return std::get<0>(m_content); }
    T &operator*() { return std::get<0>(m_content); }
    const T *operator->() const { return &**this; }
    T *operator->() { return &**this; }
    const Error &error() const { return std::get<1>(m_content); }

private:
    std::variant<T, Error> m_content;
};

/// Success. The note, if any, is something that the user would want to know all the same.
struct Done {
    QString note{};
    /// What an action has read, row by row.
    QList<QStringList> table{};
    RELAYDECK_TYPE("done", note, table)
};

using Outcome = Result<Done>;

/// The error's message or the note: whatever there is to tell the user.
inline QString remarkOf(const Outcome &outcome)
{
    return outcome ? outcome->note : outcome.error().message;
}

/// The same outcome, with one more line to tell the user.
inline Outcome withRemark(const Outcome &outcome, const QString &remark)
{
    if (remark.isEmpty())
        return outcome;
    const QString text = (remarkOf(outcome) + u'\n' + remark).trimmed();
    if (outcome)
        return Done{text, outcome->table};
    return Error{outcome.error().kind, text, outcome.error().shellHint};
}

/// As `remarkOf()`, with the error's `shellHint` appended.
inline QString shellRemarkOf(const Outcome &outcome)
{
    return outcome ? outcome->note : outcome.error().shellText();
}

} // namespace relaydeck
