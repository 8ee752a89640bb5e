#include "app/boards/boardflags.h"

#include "app/boards/registry.h"

#include <QCommandLineParser>

namespace relaydeck {
namespace {

QStringList flagNames()
{
    return {u"type"_s, u"port"_s, u"baud"_s};
}

} // namespace

void addBoardFlags(QCommandLineParser &parser)
{
    for (const QString &name : flagNames())
        parser.addOption({name, {}, name});
}

QString boardFlagsHelp()
{
    QStringList types;
    for (const BoardType &type : boardTypes())
        types.append(type.id);
    return Text::tr("  --type TYPE           %1\n"
                    "  --port PORT           a serial port such as /dev/ttyACM0, or sim for a "
                    "simulated board\n"
                    "  --baud N              instead of the type's own speed\n")
        .arg(listAlternatives(types));
}

Result<std::optional<BoardConfig>> boardFromFlags(const QCommandLineParser &parser)
{
    const QStringList names = flagNames();
    if (std::none_of(names.begin(), names.end(),
                     [&](const QString &name) { return parser.isSet(name); }))
        return std::optional<BoardConfig>();
    if (!parser.isSet(u"type"_s) || !parser.isSet(u"port"_s))
        return Error::badInput(Text::tr("Name the board with both --type and --port."));

    BoardConfig config{.type = parser.value(u"type"_s), .port = parser.value(u"port"_s)};
    if (parser.isSet(u"baud"_s)) {
        const Result<qint64> baud = baudSetting().parse(parser.value(u"baud"_s));
        if (!baud)
            return baud.error();
        config.baud = static_cast<int>(*baud);
    }
    return std::optional(config);
}

} // namespace relaydeck
