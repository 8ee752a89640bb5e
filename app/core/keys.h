#pragma once

// An enum that is stored or sent has one table, `keysOf(Enum)`, beside its definition. Keys are
// stable identifiers that programs rely on. Words are translated, for people.

#include "protocols/common/basics.h"

#include <algorithm>
#include <array>
#include <optional>

namespace relaydeck {

template <typename Enum>
struct Key {
    Enum value;
    const char *key;
    const char *words = "";
};

template <typename Enum>
concept Keyed = requires(Enum value) { keysOf(value); };

template <Keyed Enum>
Key<Enum> rowFor(Enum value)
{
    static constexpr auto table = keysOf(Enum());
    return *std::ranges::find(table, value, &Key<Enum>::value);
}

template <Keyed Enum>
QString keyOf(Enum value)
{
    return QString::fromLatin1(rowFor(value).key);
}

template <Keyed Enum>
QString wordsFor(Enum value)
{
    return Text::tr(rowFor(value).words);
}

template <Keyed Enum>
std::optional<Enum> fromKey(QAnyStringView key)
{
    for (const Key<Enum> &row : keysOf(Enum())) {
        if (key == QAnyStringView(QLatin1StringView(row.key)))
            return row.value;
    }
    return std::nullopt;
}

} // namespace relaydeck
