#pragma once

#include <tuple>

/// Stands last in a struct that crosses the control socket, and lists its members. Their names are
/// its JSON keys, so they are a contract. The binding fails to compile if a member is left out.
#define RELAYDECK_FIELDS(...)                                                                      \
    static constexpr const char *fieldKeys = #__VA_ARGS__;                                         \
    auto tiedFields()                                                                              \
    {                                                                                              \
        {                                                                                          \
            [[maybe_unused]] const auto &[__VA_ARGS__] = *this;                                    \
        }                                                                                          \
        return std::tie(__VA_ARGS__);                                                              \
    }

/// The same for an alternative of a variant, whose JSON has the key under "type".
#define RELAYDECK_TYPE(key, ...)                                                                   \
    static constexpr const char *typeKey = key;                                                    \
    __VA_OPT__(RELAYDECK_FIELDS(__VA_ARGS__))
