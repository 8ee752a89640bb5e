#pragma once

#include "protocols/common/basics.h"

#include <QList>

namespace relaydeck {

/// What some bytes of a frame mean.
struct Field {
    QString name{};
    QString value{};
    qsizetype offset = 0;
    qsizetype length = 1;
};

/// A frame in words: one line, and its fields.
struct Description {
    QString summary{};
    QList<Field> fields{};
};

/// What a message says, apart from its framing.
struct Meaning {
    QString command{};
    QList<Field> fields{};
};

/// A byte of the framing, in hex.
Field rawField(const QString &name, QByteArrayView frame, qsizetype offset);

/// "Start timer: relays 1, 2; delay 5 s"
QString summarise(const QString &command, const QList<Field> &fields);

/// "0Fh"
QString hexByte(quint32 value);

} // namespace relaydeck
