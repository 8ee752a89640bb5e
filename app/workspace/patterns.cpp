#include "app/workspace/patterns.h"

namespace relaydeck {

QString blankFor(std::optional<ChannelKind> kind)
{
    using enum ChannelKind;
    static const QMap<ChannelKind, QString> blanks{
        {Relay, u"<relay>"_s}, {Input, u"<input>"_s}, {AnalogInput, u"<gauge>"_s}};
    return kind ? blanks.value(*kind, u"<output>"_s) : u"<board>"_s;
}

Vocabulary blankVocabulary()
{
    static const Catalog catalog = [] {
        Catalog::BoardNames board{blankFor(std::nullopt)};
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
              Ignore}},
        {Text::tr("Power-cycle test"),
         Sequence{
             Text::tr("Power-cycle test"),
             u"repeat 100\n  on <relay>\n  wait-for input <input> on --timeout 30s\n  off <relay>\n  wait 2s\nend"_s}},
    };
}

} // namespace relaydeck
