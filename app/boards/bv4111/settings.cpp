#include "app/boards/bv4111/settings.h"

#include "app/device/boardtype.h"
#include "protocols/bv4111/codec.h"

namespace relaydeck::bv4111 {
namespace {

constexpr int lastByte = 0xFF;

Setting addressOption()
{
    return {.key = addressKey,
            .label = Text::tr("Address"),
            .help = Text::tr("Each board on a line needs its own letter."),
            .kind = Setting::Kind::Letter,
            .minimum = firstAddress,
            .maximum = lastAddress,
            .defaultValue = factoryAddress};
}

Setting markOption(const QString &key, const QString &label, const QString &help,
                   quint8 defaultValue)
{
    return {.key = key,
            .label = label,
            .help = help,
            .maximum = lastByte,
            .defaultValue = defaultValue,
            .objection = [](qint64 byte) {
                return isFitForMark(static_cast<quint8>(byte))
                           ? QString()
                           : Text::tr("that byte already has a meaning in commands or replies");
            }};
}

QList<Setting> markOptions()
{
    return {
        markOption(ackKey, Text::tr("ACK byte"), Text::tr("Ends a good reply."), Delimiters().ack),
        markOption(nackKey, Text::tr("NACK byte"), Text::tr("Ends a refusal."), Delimiters().nack),
        markOption(endOfLineKey, Text::tr("End of line"), Text::tr("The byte that ends a command."),
                   Delimiters().endOfLine)};
}

Setting onOrOff(const QString &key, const QString &label, const QString &help)
{
    return {.key = key,
            .label = label,
            .help = help,
            .kind = Setting::Kind::Choice,
            .choices = {{u"off"_s, Text::tr("Off"), 0}, {u"on"_s, Text::tr("On"), 1}},
            .defaultValue = 0};
}

Setting speedSetting()
{
    Setting setting{.key = speedKey,
                    .label = Text::tr("Speed"),
                    .help = Text::tr(
                        "Automatic needs the firmware of 2012; the later one then runs at 115200."),
                    .kind = Setting::Kind::Choice};
    for (qint64 code = 0; const int speed : eeprom::speeds)
        setting.choices.append({speed == 0 ? u"auto"_s : QString::number(speed),
                                speed == 0 ? Text::tr("Automatic") : QString::number(speed),
                                code++});
    return setting;
}

QList<StoredSetting> makeStoredSettings()
{
    const auto risky = [](Setting setting, const QString &warning) {
        setting.warning = warning;
        setting.consent = Consent::Always;
        return setting;
    };
    const QString cutsOff =
        Text::tr("After this, a program reaches the board only if it is told the new value.");
    const QList<Setting> marks = markOptions();
    QList<StoredSetting> all{
        {{.key = scaleKey,
          .label = Text::tr("Timer scale"),
          .help = Text::tr("Milliseconds to a tick. A timer runs for up to 65500 ticks."),
          .minimum = 1,
          .maximum = 65000},
         eeprom::ScaleLow,
         2},
        {risky({.key = u"polarity"_s,
                .label = Text::tr("Relay polarity"),
                .help = Text::tr("The level at which the relay module switches on; usually low."),
                .kind = Setting::Kind::Choice,
                .choices = {{u"active-low"_s, Text::tr("Active low"), 1},
                            {u"active-high"_s, Text::tr("Active high"), 0}},
                .invertsOutputs = true},
               Text::tr("This flips every output: loads that are off now come on.")),
         eeprom::Polarity},
        {addressOption(), eeprom::BoardAddress},
        {risky(speedSetting(), cutsOff), eeprom::SpeedCode},
        {onOrOff(u"error-text"_s, Text::tr("Error text"),
                 Text::tr("Whether a refusal gives its reason.")),
         eeprom::ErrorText},
        {onOrOff(u"multi"_s, Text::tr("Multi"),
                 Text::tr(
                     "On for a shared line: the board does not answer an empty line with a star.")),
         eeprom::Multi},
        {risky(marks[0], cutsOff), eeprom::Ack},
        {risky(marks[1], cutsOff), eeprom::Nack},
        {risky(marks[2], cutsOff), eeprom::EndOfLine},
    };
    for (StoredSetting &stored : all) {
        stored.setting.isConnectionSetting =
            QStringList{addressKey, speedKey, ackKey, nackKey, endOfLineKey}.contains(
                stored.setting.key);
        stored.setting.warning =
            (stored.setting.warning + u' '
             + Text::tr("The board restarts, which switches all its relays off."))
                .trimmed();
        stored.setting.consent = std::max(stored.setting.consent, Consent::WhileRelaysAreOn);
    }
    return all;
}

} // namespace

const QList<StoredSetting> &storedSettings()
{
    static const QList<StoredSetting> all = makeStoredSettings();
    return all;
}

QList<SettingSection> settingSections()
{
    SettingSection relays{
        .title = Text::tr("Relays"),
        .help = Text::tr("Every change restarts the board, which switches its relays off.")};
    SettingSection line{.title = Text::tr("Line")};
    for (const StoredSetting &stored : storedSettings())
        (stored.location >= eeprom::ScaleLow ? relays : line).settings.append(stored.setting);
    return {relays, line};
}

QList<Setting> connectionOptions()
{
    Setting baud = baudOption(std::nullopt);
    baud.help = Text::tr("In baud. Left empty, it is found out.");
    return QList{addressOption(), baud,
                 onOrOff(invertedKey, Text::tr("Inverted TX"),
                         Text::tr("For a board wired straight to an RS232 port."))}
           + markOptions();
}

QList<Action> boardActions()
{
    const Setting location{
        .key = u"location"_s,
        .label = Text::tr("Location"),
        .help = Text::tr("15 to 255"),
        .maximum = eeprom::size - 1,
        .objection = [](qint64 requested) {
            return requested < eeprom::FirstFree
                       ? Text::tr(
                             "the locations below %1 hold the settings, which are changed by name")
                             .arg(eeprom::FirstFree)
                       : QString();
        }};
    const Setting value{.key = u"value"_s, .label = Text::tr("Value"), .maximum = lastByte};
    return {
        {.key = eepromAction,
         .label = Text::tr("Show the EEPROM"),
         .help = Text::tr("Reads all 256 bytes.")},
        {.key = eepromWriteAction,
         .label = Text::tr("Write a byte"),
         .help = Text::tr("Stores a value of your own, from location 15 on."),
         .arguments = {location, value}},
        {.key = restartAction,
         .label = Text::tr("Restart"),
         .help = Text::tr("As if it had been switched off and on."),
         .warning = Text::tr("A restart switches the board's relays off."),
         .consent = Consent::WhileRelaysAreOn},
        {.key = restartAllAction,
         .label = Text::tr("Restart the line"),
         .help = Text::tr("Restarts every SV3 device on this port."),
         .warning =
             Text::tr("This restarts every device on the line, and switches all their relays off."),
         .consent = Consent::Always,
         .reachesLine = true},
        {.key = factoryResetAction,
         .label = Text::tr("Factory reset"),
         .help = Text::tr("Returns all settings to how they left the factory."),
         .warning = Text::tr("A factory reset switches every relay off, and returns to address d "
                             "and active-low outputs."),
         .consent = Consent::Always,
         .invertsOutputs = true},
    };
}

Delimiters marksOf(const SettingValues &values)
{
    const auto byte = [&values](const QString &key) {
        return static_cast<quint8>(values.value(key));
    };
    return {byte(ackKey), byte(nackKey), byte(endOfLineKey)};
}

Outcome checkMarks(Delimiters marks)
{
    if (marks.ack == marks.nack || marks.ack == marks.endOfLine || marks.nack == marks.endOfLine)
        return Error::badInput(Text::tr("The ACK, NACK and end-of-line bytes must all differ."));
    return Done();
}

} // namespace relaydeck::bv4111
