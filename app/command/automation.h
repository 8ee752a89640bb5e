#pragma once

// What a user has set up to guard and to automate the boards, as plain values.

#include "app/core/jsonnode.h"

namespace relaydeck {

/// At most one of these relays is on.
struct Interlock {
    QString name{};
    /// "Bench/3,Bench/4"
    QString relays{};
    Millis deadTime = 500ms;
};

struct Scene {
    struct Part {
        QString board{};
        /// "1, 3", or "none"; empty to leave the relays alone.
        QString on{};
        /// For all analog outputs, with spaces between; empty to leave them alone.
        QString volts{};
    };
    QString name{};
    QList<Part> parts{};
};

struct Sequence {
    QString name{};
    QString script{};
    bool offWhenStopped = true;

    /// As events name it.
    static QString authorOf(const QString &name)
    {
        return name.isEmpty() ? Text::tr("a sequence") : Text::tr("sequence \"%1\"").arg(name);
    }
};

struct Rule {
    QString name{};
    /// See Trigger.
    QString when{};
    QString script{};
    bool enabled = true;
};

struct Automation {
    QList<Interlock> interlocks{};
    QList<Scene> scenes{};
    QList<Sequence> sequences{};
    QList<Rule> rules{};
    bool rulesPaused = false;
    QString onStart{};
    QString onQuit{};

    QJsonObject toJson() const;
    static Automation from(const JsonNode &root);
};

/// By name, in any letter case.
template <typename Named>
Result<Named> findNamed(const QList<Named> &list, const QString &name)
{
    QStringList known;
    for (const Named &item : list) {
        if (item.name.compare(name.simplified(), Qt::CaseInsensitive) == 0)
            return item;
        known.append(item.name);
    }
    return Error::badInput(Text::tr("There is no \"%1\"; the workspace has: %2.")
                               .arg(name, known.isEmpty() ? Text::tr("none") : known.join(u", ")));
}

/// Replaces the one of that name, or adds it.
template <typename Named>
void putNamed(QList<Named> &list, const Named &item)
{
    const auto same = std::find_if(list.begin(), list.end(), [&](const Named &other) {
        return other.name.compare(item.name, Qt::CaseInsensitive) == 0;
    });
    if (same == list.end())
        list.append(item);
    else
        *same = item;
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
