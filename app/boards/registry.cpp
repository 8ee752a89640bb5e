#include "app/boards/registry.h"

#include "app/boards/bv4111/type.h"
#include "app/boards/hidrelay/type.h"
#include "app/boards/k8090/type.h"
#include "app/boards/lcus/type.h"
#include "app/boards/loxone/type.h"
#include "app/boards/modbus/type.h"
#include "app/boards/relay55/type.h"
#include "app/boards/serial/type.h"
#include "app/boards/virtual/type.h"
#include "app/core/text.h"

namespace relaydeck {

const QList<BoardType> &boardTypes()
{
    static const QList<BoardType> types{
        k8090::boardType(),
        relay55::boardType(),
        bv4111::boardType(),
        loxone::boardType(loxone::Type::Extension),
        loxone::boardType(loxone::Type::RelayExtension),
        modbus::boardType(),
        lcus::boardType(),
        hidrelay::boardType(),
        serial::boardType(),
        virtualswitches::boardType(),
    };
    return types;
}

Result<const BoardType *> findWiredType(const QString &id)
{
    const Result<const BoardType *> type = findBoardType(id);
    if (type && !(*type)->isWired())
        return Error::badInput(Text::tr("%1 have no port and no protocol.").arg((*type)->name));
    return type;
}

Result<const BoardType *> findBoardType(const QString &id)
{
    QStringList known;
    for (const BoardType &type : boardTypes()) {
        if (type.id.compare(id.trimmed(), Qt::CaseInsensitive) == 0)
            return &type;
        known.append(type.id);
    }
    return Error::badInput(
        Text::tr("There is no board type \"%1\": use %2.").arg(id, listAlternatives(known)));
}

const BoardType *recognise(const PortInfo &port)
{
    for (const BoardType &type : boardTypes()) {
        // Only relay boards are listed as HID ports.
        if (port.medium == Medium::Hid ? type.medium == Medium::Hid
                                       : type.usbId && type.usbId == port.usbId)
            return &type;
    }
    return nullptr;
}

} // namespace relaydeck
