#include "app/report/plaintext.h"

#include "app/boards/registry.h"
#include "app/core/duration.h"
#include "app/device/board.h"
#include "app/device/traffic.h"
#include "app/workspace/automation.h"

namespace relaydeck {
namespace {

/// "1:18" or "2:00:05"
QString formatCountdown(Millis remaining)
{
    const auto total = std::chrono::ceil<std::chrono::seconds>(std::max(remaining, 0ms));
    const auto twoDigits = [](qint64 value) { return u"%1"_s.arg(value, 2, 10, QChar(u'0')); };
    const QString seconds = twoDigits(total % 1min / 1s);
    if (total < 1h)
        return u"%1:%2"_s.arg(total / 1min).arg(seconds);
    return u"%1:%2:%3"_s.arg(total / 1h).arg(twoDigits(total % 1h / 1min), seconds);
}

QString timerText(const Countdown &timer, Instant now)
{
    const QString keeper =
        timer.keeper == Timekeeper::Board ? Text::tr("board timer") : Text::tr("computer timer");
    if (!timer.end)
        return keeper;
    return (timer.switchesOn ? Text::tr("on in %1, %2") : Text::tr("off in %1, %2"))
        .arg(formatCountdown(timer.remaining(now)), keeper);
}

QString valueText(const BoardState &state, ChannelId id)
{
    const Channel &channel = state.channel(id);
    if (channel.isCounter)
        return valueText(state, {ChannelKind::Frequency, id.index});
    if (channel.noValue)
        return wordsFor(channel.noValue->kind);
    if (!isMeasured(id.kind) || channel.certainty == Certainty::Unknown)
        return stateKeyOf(channel);
    return id.kind == ChannelKind::Frequency ? u"%1 Hz"_s.arg(channel.value)
                                             : channel.scale().format(channel.value);
}

QStringList channelRow(const BoardState &state, ChannelId id)
{
    const Channel &channel = state.channel(id);
    QStringList remarks;
    if (channel.preferences.normallyClosed)
        remarks.append(Text::tr("load %1, wired normally closed").arg(loadKeyOf(channel)));
    if (channel.noValue)
        remarks.append(channel.noValue->text);
    else if (channel.certainty == Certainty::Assumed || channel.certainty == Certainty::Stale)
        remarks.append(keyOf(channel.certainty));
    if (channel.offIsOverdue)
        remarks.append(Text::tr("its off is overdue"));
    else if (channel.countdown())
        remarks.append(timerText(*channel.countdown(), state.now()));
    if (channel.control)
        remarks.append(u"%1: %2"_s.arg(Controller::authorOf(channel.control->controller),
                                       channel.control->reason));
    if (channel.storedPulse)
        remarks.append(Text::tr("stored delay %1").arg(formatDuration(*channel.storedPulse)));
    if (!channel.caption.isEmpty())
        remarks.append(channel.caption);
    return {QString::number(numberOf(id.index)), channel.name, valueText(state, id),
            remarks.join(u"; ")};
}

} // namespace

QString tableText(const QList<QStringList> &rows, const QString &indent)
{
    QList<qsizetype> widths;
    for (const QStringList &row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (qsizetype column = 0; column < row.size(); ++column)
            widths[column] = std::max(widths[column], row[column].size());
    }
    QStringList lines;
    for (const QStringList &row : rows) {
        QString line;
        for (qsizetype column = 0; column < row.size(); ++column)
            line += row[column].leftJustified(widths[column] + 2);
        while (line.endsWith(u' '))
            line.chop(1);
        lines.append(indent + line);
    }
    return lines.join(u'\n');
}

QString statusText(const Board &board)
{
    const BoardState &state = board.state();
    QStringList lines{u"%1: %2 · %3"_s.arg(board.name(), board.summary(), wordsFor(state.link()))};
    lines += state.notices().values();
    if (!board.factsText().isEmpty())
        lines.append(board.factsText());
    QList<QStringList> rows;
    for (const ChannelKind kind : terminalKinds) {
        for (const int index : state.presentChannels(kind).indices())
            rows.append(channelRow(state, {kind, index}));
    }
    lines.append(tableText(rows, u"  "_s));
    return lines.join(u'\n');
}

QString settingsText(const Board &board, const QString &key)
{
    const BoardState &state = board.state();
    const auto valueOf = [&state](const Setting &setting) {
        return state.settings().contains(setting.key)
                   ? setting.format(state.settings().value(setting.key))
                   : u"unknown"_s;
    };
    if (!key.isEmpty())
        return valueOf(*state.findSetting(key));
    QList<QStringList> rows;
    for (const SettingSection &section : state.settingSections()) {
        for (const Setting &setting : section.settings)
            rows.append({setting.key, valueOf(setting),
                         u"(%1)"_s.arg(setting.readOnly ? Text::tr("read only")
                                                        : setting.allowedValues())});
    }
    return rows.isEmpty() ? Text::tr("%1 has no settings.").arg(board.name()) : tableText(rows);
}

QString eventText(const Event &event)
{
    constexpr qsizetype subjectWidth = 16;
    return u"%1  %2  %3  %4  %5"_s
        .arg(event.time.toLocalTime().toString(u"yyyy-MM-dd HH:mm:ss.zzz"), event.board,
             event.subject().leftJustified(subjectWidth), event.valueText().leftJustified(3),
             event.explanation())
        .trimmed();
}

QString trafficText(const Traffic &traffic)
{
    QStringList parts{traffic.time.toLocalTime().toString(u"yyyy-MM-dd HH:mm:ss.zzz"), traffic.port,
                      traffic.directionKey(), traffic.bytesText(), traffic.describe().summary};
    parts.removeAll(QString());
    return parts.join(u"  ");
}

QString portsText(const QList<PortInfo> &ports)
{
    if (ports.isEmpty())
        return Text::tr("No ports were found.");
    QList<QStringList> rows;
    for (const PortInfo &port : ports) {
        const BoardType *type = recognise(port);
        rows.append({port.path, port.usbId ? port.usbId->toText() : QString(),
                     type ? u"%1 (--type %2)"_s.arg(type->name, type->id) : port.description,
                     port.stablePath == port.path ? QString() : port.stablePath});
    }
    return tableText(rows);
}

} // namespace relaydeck
