#pragma once

#include "app/backend/backend.h"

namespace relaydeck::mqtt {

constexpr qsizetype longestPayload = 256;

/// Reads a command from its payload and from its topic, without the `~/set/` in front. There is no
/// toggle, since a message can arrive twice.
Result<Command> parseCommand(const QString &topic, const QByteArray &payload,
                             const Backend &backend);

using Wish = std::variant<request::Execute, request::ApplyEdit, request::Acknowledge>;

/// As `parseCommand()`, but also for a controller's new level and for an acknowledgement.
Result<Wish> parseWish(const QString &topic, const QByteArray &payload, const Backend &backend);

/// Such a command has no age limit, and stays due if its board is away.
bool onlySwitchesOff(const Command &command);

} // namespace relaydeck::mqtt
