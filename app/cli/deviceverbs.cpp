// Device files, and finding out what goes into one.

#include "app/boards/devices/devicefile.h"
#include "app/boards/serial/type.h"
#include "app/cli/commandrun.h"
#include "app/report/plaintext.h"

#include <QJsonArray>
#include <QJsonDocument>

namespace relaydeck {
namespace {

Task<Outcome> printDevices(CommandRun *run)
{
    QJsonArray array;
    QList<QStringList> rows;
    for (const QString &name : builtInDevices()) {
        const DeviceFile file = *findDevice(name);
        array.append(QJsonObject{{deviceKey, name},
                                 {u"type"_s, file.type},
                                 {u"name"_s, file.name},
                                 {u"looks"_s, file.looks}});
        rows.append({name, file.type, file.name, file.looks});
    }
    run->report(u"devices"_s, array);
    run->print(tableText(rows));
    co_return Done();
}

Task<Outcome> printDevice(CommandRun *run)
{
    const Result<QString> text = builtInDeviceText(run->name());
    if (!text)
        co_return text.error();
    run->report(deviceKey, QJsonDocument::fromJson(text->toUtf8()).object());
    run->print(text->trimmed());
    co_return Done();
}

Task<Outcome> checkDevice(CommandRun *run)
{
    const Result<DeviceFile> file = openDevice(run->name());
    if (!file)
        co_return file.error();
    run->report(
        {{u"name"_s, file->name}, {u"type"_s, file->type}, {u"examples"_s, file->examples}});
    run->print(
        Text::tr("%1 is in order.").arg(file->name) + u' '
        + (file->examples > 0
               ? Text::tr("It agrees with its %n example(s).", nullptr,
                          static_cast<int>(file->examples))
               : Text::tr(
                     "It has no examples, so nothing has checked it against the device's sheet.")));
    if (const int relays = static_cast<int>(file->defaults.value(serial::relaysKey));
        file->dialects.contains(relays)) {
        const serial::Dialect dialect = file->dialects.value(relays);
        const serial::Values first{relays, 0, static_cast<int>(file->defaults.value(addressKey)),
                                   RelayMask::only(0)};
        run->print(Text::tr("To switch relay 1 on, it sends %1.")
                       .arg(serial::notationOf(
                           serial::expand(dialect.on.request + dialect.set.request, first))));
    }
    co_return Done();
}

Result<BoardConfig> boardToBrowse(const CommandRun &run)
{
    if (run.invocation().config)
        return *run.invocation().config;
    const Workspace &workspace = run.backend().workspace();
    if (const QString &name = run.invocation().boardName; !name.isEmpty()) {
        const Result<Catalog::BoardNames> named = findNamed(workspace.catalog().boards(), name);
        return named ? Result(workspace.findBoard(named->id)->config) : named.error();
    }
    const Result<QString> id = workspace.vocabulary().defaultBoard();
    return id ? Result(workspace.findBoard(*id)->config) : id.error();
}

Task<Outcome> printRegisterDump(CommandRun *run)
{
    using modbus::RegisterDump;
    const QStringList words = run->arguments();
    const Result<modbus::RegisterRange> range =
        modbus::RegisterRange::parse(words.at(0), words.at(1), words.at(2));
    const Result<BoardConfig> board = range ? boardToBrowse(*run) : range.error();
    if (!board)
        co_return board.error();
    const Future<Result<RegisterDump>> reading =
        run->backend().ask(request::ReadRegisters{*board, run->backend().workingFolder(), *range});
    const Result<RegisterDump> dump = co_await reading;
    if (!dump)
        co_return dump.error();
    const QStringList headings = RegisterDump::headings();
    QJsonArray array;
    QList<QStringList> rows{QStringList{Text::tr("address"), Text::tr("in hex")} + headings};
    for (qsizetype place = 0; place < dump->words.size(); ++place) {
        const QList<modbus::Point> points = dump->readingsAt(place);
        const quint16 address = points.first().address;
        QJsonObject json{{addressKey, address}};
        QStringList &row = rows.emplace_back(
            QStringList{QString::number(address),
                        u"0x%1"_s.arg(QString::number(address, 16).toUpper(), 4, u'0')});
        for (qsizetype column = 0; column < points.size(); ++column) {
            const QString text = dump->textOf(points.at(column));
            row.append(text.isEmpty() ? u"-"_s : text);
            json[headings.at(column)] = text.isEmpty() ? QJsonValue() : text.toDouble();
        }
        array.append(json);
    }
    run->report(u"registers"_s, array);
    run->print(tableText(rows));
    co_return Done();
}

} // namespace

Verbs deviceVerbs()
{
    return {
        {u"devices"_s, Text::tr("list the built-in device files"), printDevices, Needs::Nothing},
        {u"devices show DEVICE"_s, Text::tr("print one, as a start for your own"), printDevice,
         Needs::Nothing},
        {u"check FILE"_s, Text::tr("check a device file, and run its examples; opens no port"),
         checkDevice, Needs::Nothing},
        {u"registers input|holding ADDRESS COUNT"_s,
         Text::tr("read Modbus registers, and print each as every type"), printRegisterDump,
         Needs::Records}};
}

} // namespace relaydeck
