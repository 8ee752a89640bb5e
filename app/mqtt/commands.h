#pragma once

#include "app/backend/backend.h"

namespace relaydeck::mqtt {

constexpr qsizetype longestPayload = 256;

/// Reads a command from its payload and from its topic, without the `~/set/` in front. There is no
/// toggle, since a message can arrive twice.
Result<Command> parseCommand(const QString &topic, const QByteArray &payload,
                             const Backend &backend);

/// For a topic that gives a controller a new level; nothing for any other topic.
std::optional<Result<edit::SetLevel>> parseNewLevel(const QString &topic,
                                                    const QByteArray &payload);

Result<request::Acknowledge> parseAcknowledge(const QByteArray &payload);

/// Such a command has no age limit, and stays due if its board is away.
bool onlySwitchesOff(const Command &command);

} // namespace relaydeck::mqtt
