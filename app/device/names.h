#pragma once

#include "app/core/result.h"

#include <functional>

namespace relaydeck {

constexpr int longestName = 60;

/// Names with the same key are one name: it ignores letter case, spacing, and whether an accent is
/// a character of its own.
QString nameKey(const QString &name);

/// For a name that is being given to a board, a channel, a scene or a rule.
Outcome checkNewName(const QString &name);
/// For a name in a workspace, which an earlier release may have allowed.
Outcome checkStoredName(const QString &name);

/// Of lower-case letters, digits and hyphens: "Küche 2" gives "kuche-2". A number is added if need
/// be.
QString idFromName(const QString &name, const QStringList &takenIds);
bool isValidId(const QString &id);

/// For a scene, a sequence or an interlock; lists those that there are.
Error noSuchName(const QString &name, const QStringList &known);

template <typename Named>
QStringList namesOf(const QList<Named> &list)
{
    QStringList names;
    for (const Named &item : list)
        names.append(item.name);
    return names;
}

/// The item with this name. Of two with one key, that which is spelled the same; else the end.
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
