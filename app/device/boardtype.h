#pragma once

#include "app/core/result.h"
#include "app/core/task.h"
#include "app/device/boardconfig.h"
#include "app/link/ports.h"
#include "protocols/common/description.h"
#include "protocols/common/framer.h"

#include <memory>

namespace relaydeck {

class BoardModel;
class Firmware;
struct ModelContext;
struct ScanContext;

/// How a type of board appears in the demo.
struct DemoBoard {
    QString name{};
    QStringList relayNames{};
    QMap<QString, QString> options{};
    QList<std::pair<ChannelId, QString>> otherNames{};
    /// For the first analog inputs.
    QList<Range> scales{};
    QMap<QString, QString> settings{};
    QStringList simulatorLines{};
};

/// All that the rest of the program knows of a kind of board before there is one.
struct BoardType {
    /// For `--type`.
    QString id{};
    QString name{};
    QString shortName{};
    /// How people can tell that theirs is one, in a few words.
    QString looks{};
    QString summary{};
    /// Types that speak the same one can share a port, if they have an `address` option.
    QString protocol{};
    Medium medium = Medium::Serial;
    /// What it takes to reach such a board, beside the port.
    QList<Setting> options{};
    /// Stand-ins, on a simulated board, for the options that must be given.
    QMap<QString, QString> simulatedOptions{};
    /// Fills in the defaults that depend on other options, and checks what no single option can
    /// see.
    std::function<Outcome(OptionValues &)> completeOptions{};
    /// If a port with this id can only be such a board.
    std::optional<UsbId> usbId{};
    /// Its USB adapter is like countless others, so only the socket tells it from them.
    bool goesBySocket = false;
    DemoBoard demo{};

    std::function<std::unique_ptr<Framer>()> makeFramer{};
    std::function<std::unique_ptr<BoardModel>(const ModelContext &)> makeModel{};
    std::function<std::unique_ptr<Firmware>(const OptionValues &options)> makeFirmware{};
    std::function<Description(const Chunk &frame, std::optional<Direction>)> describe{};
    /// Makes typed bytes a whole request, with its checksum or its end of line. Refuses what is not
    /// of this protocol, or belongs to a firmware update.
    std::function<Result<QByteArray>(const QByteArray &)> completeRequest{};
    /// None for a type without addresses.
    std::function<Task<Outcome>(ScanContext)> scan{};
    /// What a scan does to the bus when we are its master.
    QString masterScanWarning{};

    /// The name under which a board of this type on that port is stored.
    QString storedPathOf(const PortInfo &port) const;
    /// The same for a port as typed, with any `slcan:` kept. One that is not listed stays as it is.
    QString storedPathOf(const QString &port, const QList<PortInfo> &ports) const;

    const Setting *findOption(const QString &key) const;
    enum class Purpose { Board, Simulation, Scan };
    /// Fills in the default values. A scan needs no address.
    Result<OptionValues> parseOptions(const QMap<QString, QString> &texts, Purpose purpose) const;
    /// Leaves out the default values, except for the address.
    QMap<QString, QString> formatOptions(const OptionValues &values) const;
};

Setting baudOption(std::optional<qint64> defaultValue);

} // namespace relaydeck
