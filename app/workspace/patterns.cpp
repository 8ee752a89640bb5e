#include "app/workspace/patterns.h"

#include "app/command/printer.h"
#include "app/command/whentext.h"
#include "app/workspace/parsedrule.h"

namespace relaydeck {
namespace {

/// A rule that switches off what `rule` switches on, if the watched board goes offline.
std::optional<Rule> offWhenOffline(const Rule &rule, const Workspace &workspace)
{
    const Result<ParsedRule> parsed = ParsedRule::from(rule, workspace);
    const std::optional<Subject> sensor = parsed ? subjectOf(parsed->when) : std::nullopt;
    QStringList offs;
    for (const Script::Line &line : sensor ? parsed->script.lines : QList<Script::Line>()) {
        const auto *command = std::get_if<Command>(&line.statement);
        if (const auto *switching = command ? std::get_if<command::Switch>(command) : nullptr;
            switching && switching->on)
            offs.append(
                printCommand(command::Switch{switching->relays, false}, workspace.vocabulary()));
    }
    if (offs.isEmpty())
        return std::nullopt;
    return Rule{Text::tr("%1: sensor lost").arg(rule.name.left(40)),
                printWhen(when::Link{sensor->board, false}, workspace.vocabulary()),
                offs.join(u'\n')};
}

} // namespace

QString blankFor(std::optional<ChannelKind> kind)
{
    return !kind                              ? u"<board>"_s
           : kind == ChannelKind::Relay       ? u"<relay>"_s
           : kind == ChannelKind::Input       ? u"<input>"_s
           : kind == ChannelKind::AnalogInput ? u"<gauge>"_s
                                              : u"<output>"_s;
}

Vocabulary blankVocabulary()
{
    static const Catalog catalog = [] {
        Catalog::Board board{blankFor(std::nullopt)};
        for (const ChannelKind kind : terminalKinds)
            board.channels[kind].append({blankFor(kind)});
        return Catalog({board});
    }();
    return {catalog, {}, {{u"<scene>"_s}}};
}

QList<Pattern> patterns()
{
    using enum Rule::Again;
    return {
        {Text::tr("Staircase light"), Rule{Text::tr("Staircase light"), u"input <input> on"_s,
                                           u"pulse <relay> 3min"_s, true, Restart}},
        {Text::tr("Watering"), Rule{Text::tr("Watering"),
                                    u"at 06:30 mon-fri"_s,
                                    u"pulse <relay> 10min"_s,
                                    true,
                                    Ignore,
                                    true,
                                    {u"input <input> off"_s}}},
        {Text::tr("Keep a level"),
         Rule{Text::tr("Refill"), u"analog <gauge> below 20%"_s,
              u"on <relay>\nwait-for analog <gauge> above 80% --timeout 30min\noff <relay>"_s, true,
              Ignore},
         offWhenOffline},
        {Text::tr("Power-cycle test"),
         Sequence{
             Text::tr("Power-cycle test"),
             u"repeat 100\n  on <relay>\n  wait-for input <input> on --timeout 30s\n  off <relay>\n  wait 2s\nend"_s}},
    };
}

} // namespace relaydeck
