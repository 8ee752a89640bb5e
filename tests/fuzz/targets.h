#pragma once

// What the fuzzer feeds. A target ends the program if the input breaks a parser or a property.

#include "protocols/common/basics.h"

#include <QMap>

#include <functional>

namespace relaydeck::fuzz {

using Target = std::function<void(const QByteArray &input)>;

/// By the name of its folder in `seeds`.
const QMap<QString, Target> &targets();

inline void require(bool holds, const char *property)
{
    if (!holds)
        qFatal("Broken: %s", property);
}

// wire.cpp
void feedBoard(const QString &typeId, const QByteArray &input);
/// The first byte chooses the type of board, and the direction.
void feedModel(const QByteArray &input);
void feedSlcan(const QByteArray &input);
// text.cpp
void feedLanguage(const QByteArray &input);
void feedCommands(const QByteArray &input);
void feedWorkspace(const QByteArray &input);
void feedCapture(const QByteArray &input);
void feedJournal(const QByteArray &input);
void feedRuns(const QByteArray &input);
void feedDevice(const QByteArray &input);
void feedSettings(const QByteArray &input);

// sockets.cpp
void feedStationSocket(const QByteArray &input);
void feedClient(const QByteArray &input);

// mqtt.cpp
/// The first line is a topic, and the rest its payload.
void feedMqtt(const QByteArray &input);

} // namespace relaydeck::fuzz
