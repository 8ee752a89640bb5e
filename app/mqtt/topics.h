#pragma once

#include "app/backend/backend.h"
#include "app/workspace/parsedcontroller.h"

namespace relaydeck::mqtt {

/// Payloads, by their topics.
using Payloads = QMap<QString, QByteArray>;

/// The topics of one station.
struct Topics {
    MqttConfig config;

    QString root() const { return u"relaydeck/"_s + config.node; }
    QString status() const { return root() + u"/status"_s; }
    QString status(const QString &board) const { return u"%1/%2/status"_s.arg(root(), board); }
    QString value(const QString &board, ChannelId id) const;
    QString controller(const QString &id) const
    {
        return u"%1/controller/%2/state"_s.arg(root(), id);
    }
    QString blind(const QString &id) const { return u"%1/blind/%2/state"_s.arg(root(), id); }
    QString alarms() const { return root() + u"/alarms"_s; }
    QString alarm() const { return root() + u"/alarm"_s; }
    /// The prefix of all command topics.
    QString commands() const { return root() + u"/set/"_s; }
    QString echo() const { return commands() + u"echo"_s; }
    QString result() const { return root() + u"/result"_s; }

    /// In front of every id that Home Assistant gets.
    QString group() const { return u"relaydeck_"_s + config.node; }
    QString discovery(const QString &platform, const QString &entity) const;
    /// The board that the entity of this discovery topic belongs to; empty for the station's own.
    static QString ownerOf(const QString &discoveryTopic);
};

/// The channels that the board really has: an input is a level or a frequency, never both.
QList<ChannelId> publishedChannels(const Board &board);
/// A value that is not known for now is null.
QByteArray valuePayload(const Channel &channel, ChannelKind kind, Cause cause);
/// By the controller's id, the levels of each that has some.
QMap<QString, GaugeLevel> levelsOfControllers(const Workspace &workspace);
/// While it moves, the position is that of its start.
QByteArray blindPayload(const BlindState &state);
QByteArray alarmsPayload(const QList<Alarm> &alarms);
QByteArray controllerPayload(const ControllerStatus &status, const GaugeLevel &levels);

} // namespace relaydeck::mqtt
