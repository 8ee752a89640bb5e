#pragma once

// What a user has set up to guard and to automate the boards, as plain values.

#include "app/command/sun.h"
#include "app/core/jsonnode.h"
#include "app/device/names.h"
#include "app/workspace/blind.h"

namespace relaydeck {

enum class ItemKind { Controller, Rule, Sequence, Scene, Action, Interlock };

constexpr auto keysOf(ItemKind /*any*/)
{
    using enum ItemKind;
    return std::to_array<Key<ItemKind>>({{Controller, "controller"},
                                         {Rule, "rule"},
                                         {Sequence, "sequence"},
                                         {Scene, "scene"},
                                         {Action, "action"},
                                         {Interlock, "interlock"}});
}

/// At most one of these relays is on.
struct Interlock {
    QString name{};
    /// "Bench/3,Bench/4"
    QString relays{};
    Millis deadTime = 500ms;

    bool operator==(const Interlock &) const = default;
    RELAYDECK_FIELDS(name, relays, deadTime)
};

struct Scene {
    struct Part {
        QString board{};
        /// "1, 3", or "none"; empty to leave the relays alone.
        QString on{};
        /// For the analog outputs, with spaces between; empty to leave them alone.
        QString levels{};
        /// The relays and the analog outputs that the scene sets, by number; empty for all.
        QString only{};
        QString onlyAnalog{};

        bool operator==(const Part &) const = default;
    };
    QString name{};
    QList<Part> parts{};
    /// Made once from the name, and never changed.
    QString id{};

    bool operator==(const Scene &) const = default;
};

struct Sequence {
    QString name{};
    QString script{};
    bool offWhenStopped = true;

    bool operator==(const Sequence &) const = default;

    /// The author that events give for a sequence with this name.
    static QString authorOf(const QString &name)
    {
        return name.isEmpty() ? Text::tr("a sequence") : Text::tr("sequence \"%1\"").arg(name);
    }
    RELAYDECK_FIELDS(name, script, offWhenStopped)
};

struct Rule {
    static constexpr qsizetype mostConditions = 32;

    /// What a new firing does while the previous one is still in a wait or a pulse.
    enum class Again { Queue, Restart, Ignore };

    QString name{};
    /// The trigger, as text; see When.
    QString when{};
    QString script{};
    bool enabled = true;
    /// If unset, firings queue.
    std::optional<Again> again{};
    /// If a run is cut short, the relays that the rest of its script switches off go off at once.
    bool offWhenStopped = true;
    /// A firing is skipped unless all of these conditions are true. See When.
    QStringList conditions{};

    bool operator==(const Rule &) const = default;

    static Result<Again> parseAgain(const QString &text);
    static QString authorOf(const QString &name) { return Text::tr("rule \"%1\"").arg(name); }
};

constexpr auto keysOf(Rule::Again /*any*/)
{
    using enum Rule::Again;
    return std::to_array<Key<Rule::Again>>(
        {{Queue, "queue"}, {Restart, "restart"}, {Ignore, "ignore"}});
}

/// Keeps relays on while all of its conditions are true, and off otherwise.
struct Controller {
    static constexpr qsizetype most = 256;

    QString name{};
    /// As for an interlock.
    QString relays{};
    /// See When.
    QStringList conditions{};
    bool enabled = true;
    Millis leastOn = 0ms;
    Millis leastOff = 0ms;
    /// How long a switch by anybody else holds.
    Millis overrideTime = 1h;
    /// Made once from the name, and never changed.
    QString id{};

    bool operator==(const Controller &) const = default;

    static QString authorOf(const QString &name) { return Text::tr("controller \"%1\"").arg(name); }
    RELAYDECK_FIELDS(name, relays, conditions, enabled, leastOn, leastOff, overrideTime, id)
};

struct Automation {
    QList<Interlock> interlocks{};
    QList<Scene> scenes{};
    QList<Sequence> sequences{};
    QList<Rule> rules{};
    QList<Controller> controllers{};
    /// Pauses the controllers too.
    bool rulesPaused = false;
    QString onStart{};
    QString onQuit{};
    std::optional<Location> location{};
    QList<Blind> blinds{};

    /// Empty for the actions, which have no names.
    QStringList namesOfKind(ItemKind kind) const;
    /// Whether there is a rule or a controller, and one that is enabled.
    bool hasAny() const { return !rules.isEmpty() || !controllers.isEmpty(); }
    bool hasAnyEnabled() const;

    QJsonObject toJson() const;
    static Automation from(const JsonNode &root);
};

/// Finds an item by name, in any letter case.
template <typename Named>
Result<Named> findNamed(const QList<Named> &list, const QString &name)
{
    const auto found = findByName(list, name, &Named::name);
    return found == list.end() ? Result<Named>(noSuchName(name, namesOf(list))) : *found;
}

template <typename Named>
Outcome removeNamed(QList<Named> &list, const QString &name)
{
    const Result<Named> found = findNamed(list, name);
    if (!found)
        return found.error();
    list.removeIf([&](const Named &item) { return item.name == found->name; });
    return Done();
}

} // namespace relaydeck
