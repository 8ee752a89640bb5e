#include "protocols/relay55/codec.h"

namespace relaydeck::relay55 {
namespace {

constexpr qsizetype dataAt = 3;
constexpr qsizetype lastAt = 6;

QString verbOf(Change change)
{
    if (change == Change::Toggle)
        return Text::tr("Toggle");
    return change == Change::On ? Text::tr("Switch on") : Text::tr("Switch off");
}

Field numberField(int index)
{
    return {Text::tr("relay"), QString::number(numberOf(index)), lastAt};
}

Field maskField(const QString &name, RelayMask mask)
{
    return {name, mask.toText(), dataAt, 4};
}

Meaning meaningOf(const Function &function)
{
    return std::visit(
        Overloaded{
            [](ReadState) { return Meaning{Text::tr("Read state")}; },
            [](SwitchOne m) { return Meaning{verbOf(m.change), {numberField(m.index)}}; },
            [](SetAll m) {
                return Meaning{Text::tr("Set all"), {maskField(Text::tr("on"), m.on)}};
            },
            [](SwitchMany m) {
                return Meaning{verbOf(m.change), {maskField(Text::tr("relays"), m.relays)}};
            },
            [](SwitchTimed m) {
                return Meaning{
                    m.onFirst ? Text::tr("On, then off") : Text::tr("Off, then on"),
                    {{Text::tr("after"), Text::tr("%1 ms").arg(m.length.count()), dataAt, 3},
                     numberField(m.index)}};
            },
            [](ReadAddress) { return Meaning{Text::tr("Read address")}; },
            [](WriteAddress m) {
                return Meaning{Text::tr("Write address"),
                               {{Text::tr("new address"), QString::number(m.address), lastAt}}};
            },
        },
        function);
}

} // namespace

Description describe(QByteArrayView frame, std::optional<Direction> direction)
{
    Meaning meaning;
    if (const std::optional<Request> request = decodeRequest(frame)) {
        meaning = meaningOf(request->function);
        if (!request->wantsReply)
            meaning.command += Text::tr(", with no reply");
        if (direction == Direction::FromBoard)
            meaning.command = Text::tr("Echo: %1").arg(meaning.command);
    } else if (const std::optional<Report> report = decodeReport(frame)) {
        meaning =
            report->holdsState()
                ? Meaning{Text::tr("State"), {maskField(Text::tr("on"), RelayMask(report->data))}}
                : Meaning{Text::tr("Address reply")};
    } else {
        return {Text::tr("Not a command of a 55h board")};
    }
    const Field address{Text::tr("address"), QString::number(byteAt(frame, 1)), 1};
    return {summarise(meaning.command, QList{address} + meaning.fields),
            QList<Field>{rawField(Text::tr("header"), frame, 0),
                         address,
                         {Text::tr("function"), meaning.command, 2}}
                + meaning.fields + QList{rawField(Text::tr("checksum"), frame, lastAt + 1)}};
}

} // namespace relaydeck::relay55
