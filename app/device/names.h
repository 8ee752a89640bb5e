#pragma once

#include "app/core/result.h"

#include <functional>

namespace relaydeck {

constexpr int longestName = 60;

/// Canonical key of a name, for comparing: ignores letter case, spacing, and whether an accent is a
/// separate character.
QString nameKey(const QString &name);

/// Checks a name that is being given to a board, a channel, a scene or a rule.
Outcome checkNewName(const QString &name);
/// A looser check for a name in a stored workspace, which an earlier release may have allowed.
Outcome checkStoredName(const QString &name);

/// An id of lower-case letters, digits and hyphens: "Küche 2" gives "kuche-2". A number is appended
/// if the id is taken.
QString idFromName(const QString &name, const QStringList &takenIds);
bool isValidId(const QString &id);

/// The error for an unknown scene, sequence or interlock. It lists the known names.
Error noSuchName(const QString &name, const QStringList &known);

template <typename Named>
QStringList namesOf(const QList<Named> &list)
{
    QStringList names;
    for (const Named &item : list)
        names.append(item.name);
    return names;
}

/// Finds the item with this name, or returns `end()`. If two names have the same `nameKey()`, the
/// one spelled as given wins.
template <typename List, typename NameOf>
auto findByName(List &list, const QString &name, NameOf nameOf)
{
    const QString spelled = name.simplified();
    const auto exact = std::find_if(list.begin(), list.end(), [&](const auto &item) {
        return std::invoke(nameOf, item).compare(spelled, Qt::CaseInsensitive) == 0;
    });
    if (exact != list.end())
        return exact;
    return std::find_if(list.begin(), list.end(), [&, key = nameKey(name)](const auto &item) {
        return nameKey(std::invoke(nameOf, item)) == key;
    });
}

} // namespace relaydeck
