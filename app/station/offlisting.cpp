#include "app/station/offlisting.h"

#include "app/command/sentence.h"

namespace relaydeck {
namespace {

QString wordsForReason(const DueOff &off)
{
    switch (off.reason) {
    case DueOff::Reason::Pulse:
        return Text::tr("after its pulse");
    case DueOff::Reason::Hold:
        return Text::tr("after its hold");
    case DueOff::Reason::Script:
        return (off.deadline ? Text::tr("since %1 was cut short") : Text::tr("if %1 is cut short"))
            .arg(off.author.isEmpty() ? Text::tr("its script") : off.author);
    case DueOff::Reason::Limit:
        return Text::tr("at its longest time on");
    case DueOff::Reason::Delay:
        return Text::tr("after its delay");
    case DueOff::Reason::BoardTimer:
        return Text::tr("by the board's timer");
    case DueOff::Reason::Controller:
    case DueOff::Reason::Command:
    case DueOff::Reason::AllOff:
        break;
    }
    return Text::tr("as soon as its board takes that");
}

bool isKeptOn(const DueOff &off)
{
    return off.reason == DueOff::Reason::Controller && !off.deadline;
}

} // namespace

QList<ActivityInfo> listDueOffs(const DueOffs &offs, const Catalog &catalog)
{
    QList<ActivityInfo> infos;
    for (const QString &board : offs.connections().keys()) {
        const RelayMask keptOn = offs.outputsWhere({board}, isKeptOn);
        for (const DueOffs::Entry &entry : offs.entriesOf(board)) {
            // A controller's relay is listed once.
            if (entry.stage == DueOffs::Stage::Noted
                || (entry.reason == DueOff::Reason::Limit && keptOn.hasAll(entry.outputs)))
                continue;
            const ChannelList outputs{{board, entry.outputs}};
            const QString names = knowsAllOf(outputs, entry.bank.kind, catalog)
                                      ? channelsInWords(outputs, entry.bank.kind, catalog)
                                      : offs.nameOf(entry.bank, entry.outputs);
            infos.append(
                {.id = entry.id,
                 .kind = ActivityKind::DueOff,
                 .description = isKeptOn(entry)
                                    ? Text::tr("Keeping %1 on").arg(names)
                                    : Text::tr("%1 off %2").arg(names, wordsForReason(entry)),
                 .owner = entry.isInherited ? Text::tr("a station that has ended")
                                            : Text::tr("the station"),
                 .end = entry.deadline,
                 .isInherited = entry.isInherited,
                 .length = entry.length,
                 .isPassive = entry.isPassive,
                 .isOverdue = entry.stage == DueOffs::Stage::Overdue});
        }
    }
    return infos;
}

void showDueOffs(Device &device, ChannelId id, const std::list<DueOffs::Entry> &entries)
{
    std::optional<Countdown> next;
    bool isOwed = false;
    bool isOverdue = false;
    for (const DueOffs::Entry &entry : entries) {
        if (entry.bank.kind != id.kind || !entry.outputs.has(id.index))
            continue;
        isOwed = isOwed || entry.stage != DueOffs::Stage::Noted;
        isOverdue = isOverdue || entry.stage == DueOffs::Stage::Overdue;
        if (entry.deadline && entry.reason != DueOff::Reason::BoardTimer
            && (!next || entry.deadline < next->end))
            next = Countdown{entry.deadline, entry.length, Timekeeper::Computer};
    }
    device.writableState().updateChannel(id, [&](Channel &output) {
        output.computerTimer = next;
        output.offIsOwed = isOwed;
        output.offIsOverdue = isOverdue;
    });
}

} // namespace relaydeck
