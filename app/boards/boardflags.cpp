#include "app/boards/boardflags.h"

#include "app/boards/devices/devicefile.h"
#include "app/boards/registry.h"
#include "app/platform/systemwords.h"

#include "app/core/text.h"
#include <QCommandLineParser>

namespace relaydeck {

void addOptionFlags(QCommandLineParser &parser)
{
    for (const QLatin1StringView name : {addressKey, baudKey, "option"_L1})
        parser.addOption(QCommandLineOption(name, {}, name));
    for (const QString &role : {u"master"_s, u"listen"_s})
        parser.addOption(QCommandLineOption(role));
}

Result<QMap<QString, QString>> optionsFromWords(const QStringList &words)
{
    QMap<QString, QString> options;
    for (const QString &option : words) {
        if (!option.contains(u'='))
            return Error::badInput(Text::tr("Write an option as KEY=VALUE."));
        options.insert(option.section(u'=', 0, 0).trimmed().toLower(), option.section(u'=', 1));
    }
    // Here, since the station may have another folder, or be on another computer.
    if (!options.value(deviceKey).isEmpty()) {
        const Result<DeviceFile> device = openDevice(options.value(deviceKey));
        if (!device)
            return device.error();
        options.insert(deviceKey, device->stored);
    }
    return options;
}

Result<QMap<QString, QString>> optionsFromFlags(const QCommandLineParser &parser)
{
    const Result<QMap<QString, QString>> given = optionsFromWords(parser.values(u"option"_s));
    if (!given)
        return given;
    QMap<QString, QString> options = *given;
    for (const QLatin1StringView key : {addressKey, baudKey}) {
        if (parser.isSet(key))
            options.insert(key, parser.value(key));
    }
    if (parser.isSet(u"master"_s) && parser.isSet(u"listen"_s))
        return Error::badInput(Text::tr("Give --master or --listen, not both."));
    for (const QString &role : {u"master"_s, u"listen"_s}) {
        if (parser.isSet(role))
            options.insert(roleKey, role);
    }
    return options;
}

void addBoardFlags(QCommandLineParser &parser)
{
    addOptionFlags(parser);
    for (const QString &name : {u"type"_s, u"port"_s})
        parser.addOption(QCommandLineOption(name, {}, name));
    for (const QString &name : {u"assume-off"_s, u"assume-last"_s})
        parser.addOption(QCommandLineOption(name));
}

QString boardFlagsHelp()
{
    QStringList types;
    QString options;
    for (const BoardType &type : boardTypes()) {
        types.append(type.id);
        QStringList keys;
        for (const Setting &option : type.options) {
            if (option.key != addressKey && option.key != baudKey && option.key != roleKey)
                keys.append(option.key);
        }
        if (!keys.isEmpty())
            options += u"%1(%2: %3)\n"_s.arg(QString(24, u' '), type.id, keys.join(u", "));
    }
    return Text::tr(R"(  --type TYPE           %1
  --port PORT           a serial port such as %3, or sim; on a network,
                        tcp:HOST:PORT, telnet:HOST:PORT or rfc2217:HOST:PORT;
                        for CAN, %4, slcan:%3 or PLUGIN:INTERFACE;
                        for a USB HID board, hid:NAME; none for virtual
  --master, --listen    on CAN: run the bus, or never transmit; one is required
  --address ADDRESS     of a board on a shared line
  --baud N              instead of the type's own speed
  --option KEY=VALUE    another connection option; may be repeated
%2  --assume-off, --assume-last
                        take outputs that cannot be read to be off, or as last written
)")
        .arg(listAlternatives(types), options, exampleSerialPort(), exampleCanPort());
}

Outcome checkNoFlagHasTwoValues(const QCommandLineParser &parser, const QStringList &names)
{
    for (const QString &name : names) {
        QStringList values = parser.values(name);
        values.removeDuplicates();
        if (values.size() > 1)
            return Error::badInput(Text::tr("--%1 is given twice: write --%1 %2 or --%1 %3.")
                                       .arg(name, values[0], values[1]));
    }
    return Done();
}

Assumption assumptionFromFlags(const QCommandLineParser &parser)
{
    if (parser.isSet(u"assume-off"_s))
        return Assumption::AllOff;
    return parser.isSet(u"assume-last"_s) ? Assumption::LastWritten : Assumption::Nothing;
}

Result<std::optional<BoardConfig>> boardFromFlags(const QCommandLineParser &parser)
{
    if (parser.isSet(u"assume-off"_s) && parser.isSet(u"assume-last"_s))
        return Error::badInput(Text::tr("Give --assume-off or --assume-last, not both."));
    if (const Outcome once = checkNoFlagHasTwoValues(parser, {u"type"_s, u"port"_s, addressKey});
        !once)
        return once.error();
    const Result<QMap<QString, QString>> options = optionsFromFlags(parser);
    if (!options)
        return options.error();
    if (!parser.isSet(u"type"_s) && !parser.isSet(u"port"_s) && options->isEmpty())
        return std::optional<BoardConfig>();
    const Result<const BoardType *> type = findBoardType(parser.value(u"type"_s));
    if (!parser.isSet(u"type"_s) || (!parser.isSet(u"port"_s) && (!type || (*type)->isWired())))
        return Error::badInput(Text::tr("Name the board with both --type and --port."));

    return std::optional(BoardConfig{.type = parser.value(u"type"_s),
                                     .port = parser.value(u"port"_s),
                                     .options = *options,
                                     .assumption = assumptionFromFlags(parser)});
}

} // namespace relaydeck
