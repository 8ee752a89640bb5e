#pragma once

// The JSON that the command line prints. Its keys are a contract: add to them, never rename.

#include "app/core/result.h"

#include <QJsonObject>

namespace relaydeck {

class Board;
struct ActivityInfo;
struct Event;
struct PortInfo;
struct Traffic;

QJsonObject toJson(const Board &board);
/// With the time left, as of now.
QJsonObject toJson(const ActivityInfo &activity, Instant now);
QJsonObject toJson(const Event &event);
QJsonObject toJson(const Error &error, int exitCode);
QJsonObject toJson(const PortInfo &port);
QJsonObject toJson(const Traffic &traffic);
/// The settings read so far; with a key, only that one.
QJsonObject settingsToJson(const Board &board, const QString &key = {});

QString toLine(const QJsonObject &object);

} // namespace relaydeck
