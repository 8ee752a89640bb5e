#pragma once

// What the command line prints for people.

#include <QList>
#include <QString>

namespace relaydeck {

class Board;
struct Event;
struct PortInfo;
struct Traffic;

QString statusText(const Board &board);
/// With a key, only that setting's value; else a table of all.
QString settingsText(const Board &board, const QString &key);
QString eventText(const Event &event);
QString trafficText(const Traffic &traffic);
QString portsText(const QList<PortInfo> &ports);

/// Rows with their columns lined up.
QString tableText(const QList<QStringList> &rows, const QString &indent = {});

} // namespace relaydeck
