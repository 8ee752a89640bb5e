#include "app/command/sentence.h"

#include "app/command/printer.h"
#include "app/command/whentext.h"
#include "app/core/duration.h"

#include <QLocale>

namespace relaydeck {
namespace {

QString daysInWords(const Schedule &schedule)
{
    const auto nameOf = [](int day) { return QLocale().dayName(day, QLocale::ShortFormat); };
    QStringList items;
    for (const auto &[first, last] : schedule.dayRanges())
        items.append(first == last ? nameOf(first)
                                   : Text::tr("%1 to %2").arg(nameOf(first), nameOf(last)));
    return items.join(u", ");
}

/// "06:30", "sunset", "30 min before sunset"
QString timeInWords(const Schedule &schedule)
{
    const QString event = schedule.sun ? wordsFor(*schedule.sun) : formatTimeOfDay(schedule.time);
    if (schedule.offset == 0ms)
        return event;
    return (schedule.offset < 0ms ? Text::tr("%1 before %2") : Text::tr("%1 after %2"))
        .arg(formatDuration(std::chrono::abs(schedule.offset)), event);
}

QString withDays(const QString &words, const Schedule &schedule)
{
    return schedule.days.all() ? words : Text::tr("%1 on %2").arg(words, daysInWords(schedule));
}

QString scheduleInWords(const Schedule &schedule)
{
    const QString time = timeInWords(schedule);
    return withDays(schedule.offset == 0ms ? Text::tr("at %1").arg(time) : time, schedule);
}

/// Worded as a state ("Door is on") if `isState`, else as an event ("Door goes on").
QString clauseOf(const When &when, const Catalog &catalog, bool isState)
{
    const std::optional<Subject> subject = subjectOf(when);
    const QString name = subject ? wordsFor(*subject, catalog) : QString();
    const QString clause = std::visit<QString>(
        Overloaded{
            [&](const when::Changes &change) {
                if (!change.to)
                    return Text::tr("%1 changes").arg(name);
                if (isState)
                    return (*change.to ? Text::tr("%1 is on") : Text::tr("%1 is off")).arg(name);
                return (*change.to ? Text::tr("%1 goes on") : Text::tr("%1 goes off")).arg(name);
            },
            [&](const when::Crosses &crossing) {
                const GaugeLevel gauge =
                    GaugeLevel::of(crossing, subject->channelIn(catalog).scale);
                const QString state =
                    gauge.isAbove ? Text::tr("%1 is above %2 %3") : Text::tr("%1 is below %2 %3");
                const QString event = gauge.isAbove ? Text::tr("%1 rises above %2 %3")
                                                    : Text::tr("%1 falls below %2 %3");
                const QString pattern = isState ? state : event;
                const QString words = pattern.arg(name, gauge.level, gauge.unit);
                return gauge.until.isEmpty()
                           ? words
                           : Text::tr("%1 until %2 %3").arg(words, gauge.until, gauge.unit);
            },
            [&](const when::Lost &) {
                return (isState ? Text::tr("%1 has no good value") : Text::tr("%1 loses its value"))
                    .arg(name);
            },
            [&](const when::Pressed &press) { return u"%1 %2"_s.arg(name, wordsFor(press.kind)); },
            [&](const when::Link &link) {
                if (isState)
                    return (link.online ? Text::tr("%1 is online") : Text::tr("%1 is offline"))
                        .arg(name);
                return (link.online ? Text::tr("%1 comes online") : Text::tr("%1 goes offline"))
                    .arg(name);
            },
            [](const Schedule &schedule) { return scheduleInWords(schedule); },
            [](const Interval &interval) {
                return Text::tr("every %1").arg(formatDuration(interval.period));
            },
            [](const when::Between &between) {
                return withDays(Text::tr("the time is between %1 and %2")
                                    .arg(timeInWords(between.from), timeInWords(between.to)),
                                between.from);
            }},
        when);
    return lastingOf(when) > 0ms
               ? Text::tr("%1 for %2").arg(clause, formatDuration(lastingOf(when)))
               : clause;
}

QString commandInWords(const Command &given, const Vocabulary &vocabulary)
{
    using namespace command;
    const auto relays = [&vocabulary](const ChannelList &list) {
        return channelsInWords(list, ChannelKind::Relay, vocabulary.catalog);
    };
    return std::visit<QString>(
        Overloaded{
            [&](const Switch &c) {
                const QString now = (c.on ? Text::tr("switch %1 on") : Text::tr("switch %1 off"))
                                        .arg(relays(c.relays));
                return c.after ? Text::tr("%1 after %2").arg(now, formatDuration(*c.after)) : now;
            },
            [&](const Toggle &c) { return Text::tr("toggle %1").arg(relays(c.relays)); },
            [&](const Pulse &c) {
                return c.length ? Text::tr("pulse %1 for %2")
                                      .arg(relays(c.relays), formatDuration(*c.length))
                                : Text::tr("pulse %1").arg(relays(c.relays));
            },
            [&](const Override &c) {
                return (c.on ? Text::tr("keep %1 on for %2") : Text::tr("keep %1 off for %2"))
                    .arg(relays(c.relays), formatDuration(c.duration));
            },
            [&](const Auto &c) { return Text::tr("put %1 back to auto").arg(relays(c.relays)); },
            [&](const Move &c) {
                const QString name =
                    std::ranges::find(vocabulary.blinds, c.blind, &SceneName::id)->name;
                if (c.target == 0 || c.target == 100)
                    return (c.target == 0 ? Text::tr("move %1 up") : Text::tr("move %1 down"))
                        .arg(name);
                return c.target ? Text::tr("move %1 to %2 % closed")
                                      .arg(name, QString::number(*c.target))
                                : Text::tr("stop %1").arg(name);
            },
            [&](const RaiseAlarm &c) { return Text::tr("raise the alarm \"%1\"").arg(c.text); },
            [&](const ApplyScene &c) {
                return Text::tr("apply the scene %1")
                    .arg(std::ranges::find(vocabulary.scenes, c.scene, &SceneName::id)->name);
            },
            [&](const Analog &c) {
                const Result<Range> range = c.rangeIn(vocabulary.catalog);
                return c.levels.size() > 1 || !range
                           ? printCommand(c, vocabulary)
                           : Text::tr("set %1 to %2")
                                 .arg(channelsInWords(c.outputs, ChannelKind::AnalogOutput,
                                                      vocabulary.catalog),
                                      range->format(c.levels.first()));
            },
            [&](const AllOff &c) {
                return c.board.isEmpty() ? Text::tr("switch everything off")
                                         : Text::tr("switch everything on %1 off")
                                               .arg(vocabulary.nameOfBoard(c.board));
            },
            [&](const auto &other) { return printCommand(other, vocabulary); }},
        given);
}

QString waitInWords(const Script::WaitFor &wait, const Catalog &catalog)
{
    const QString until =
        (subjectOf(wait.when) ? Text::tr("wait until %1") : Text::tr("continue %1"))
            .arg(stateInWords(wait.when, catalog));
    return wait.timeout ? Text::tr("%1 (at most %2)").arg(until, formatDuration(*wait.timeout))
                        : until;
}

} // namespace

QString wordsFor(const Subject &subject, const Catalog &catalog)
{
    const QString board = Vocabulary{catalog}.nameOfBoard(subject.board);
    if (!subject.channel)
        return board;
    const QString name = subject.channelIn(catalog).name;
    return catalog.findChannels(subject.channel->kind, name).size() > 1 ? board + u'/' + name
                                                                        : name;
}

QString stateInWords(const When &when, const Catalog &catalog)
{
    return clauseOf(when, catalog, true);
}

QString triggerInWords(const When &when, const Catalog &catalog)
{
    const QString clause = clauseOf(when, catalog, lastingOf(when) > 0ms);
    return subjectOf(when) ? Text::tr("when %1").arg(clause) : clause;
}

QString channelsInWords(const ChannelList &list, ChannelKind kind, const Catalog &catalog)
{
    QStringList names;
    for (const BoardChannels &part : list) {
        for (const int index : part.channels.indices())
            names.append(wordsFor({part.board, ChannelId{kind, index}}, catalog));
    }
    return names.join(u", ");
}

QString scriptInWords(const Script &script, const Vocabulary &vocabulary)
{
    constexpr qsizetype mostLines = 12;
    QString text;
    QString separator;
    for (const Script::Line &line : script.lines.mid(0, mostLines)) {
        const auto add = [&](const QString &words) {
            text += std::exchange(separator, u", "_s) + words;
        };
        std::visit(
            Overloaded{
                [&](const Command &command) { add(commandInWords(command, vocabulary)); },
                [&](const Script::Wait &wait) {
                    add(Text::tr("wait %1").arg(formatDuration(wait.duration)));
                },
                [&](const Script::WaitFor &wait) { add(waitInWords(wait, vocabulary.catalog)); },
                [&](const Script::Repeat &repeat) {
                    add(Text::tr("%n time(s):", nullptr, static_cast<int>(repeat.times)));
                    separator = u" "_s;
                },
                [&](const Script::End &) { separator = Text::tr("; then "); }},
            line.statement);
    }
    if (script.lines.isEmpty())
        return Text::tr("do nothing");
    return script.lines.size() > mostLines ? text + u'…' : text;
}

QString capitalised(QString text)
{
    return text.replace(0, 1, text.left(1).toUpper());
}

} // namespace relaydeck
