#include "protocols/common/description.h"

namespace relaydeck {

QString summarise(const QString &command, const QList<Field> &fields)
{
    QStringList parts;
    for (const Field &field : fields)
        parts.append(field.name + u' ' + field.value);
    return parts.isEmpty() ? command : u"%1: %2"_s.arg(command, parts.join(u"; "));
}

Field rawField(const QString &name, QByteArrayView frame, qsizetype offset)
{
    return {name, hexByte(byteAt(frame, offset)), offset};
}

QString hexByte(quint32 value)
{
    return toHex(bytesOf({value})) + u'h';
}

} // namespace relaydeck
