#pragma once

#include "app/device/boardconfig.h"
#include "app/link/ports.h"
#include "protocols/common/description.h"
#include "protocols/common/framer.h"

#include <memory>

namespace relaydeck {

class BoardModel;
class Firmware;
struct ModelContext;

/// How a type of board appears in the demo.
struct DemoBoard {
    QString name{};
    QStringList relayNames{};
};

/// All that the rest of the program knows of a kind of board before there is one.
struct BoardType {
    /// For `--type`.
    QString id{};
    QString name{};
    QString shortName{};
    QString summary{};
    int baud = 0;
    /// If a port with this id can only be such a board.
    std::optional<UsbId> usbId{};
    DemoBoard demo{};

    std::function<std::unique_ptr<Framer>()> makeFramer{};
    std::function<std::unique_ptr<BoardModel>(const ModelContext &)> makeModel{};
    std::function<std::unique_ptr<Firmware>()> makeFirmware{};
    std::function<Description(QByteArrayView, std::optional<Direction>)> describe{};
};

} // namespace relaydeck
