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
        // A pattern's levels are bare numbers, which are to keep their value on any gauge.
        constexpr double widest = 1000;
        board.channels[ChannelKind::AnalogInput].first().scale = {Range{-widest, widest, {}}};
        return Catalog({board});
    }();
    return {catalog, {}, {{u"<scene>"_s}}};
}

QList<Pattern> patterns()
{
    using enum Rule::Again;
    const auto controller = [](const QString &title, const QString &condition, Millis least = 0ms) {
        return Controller{title, u"<relay>"_s, {condition}, true, least, least};
    };
    return {
        {Text::tr("Thermostat"),
         controller(Text::tr("Heating"), u"analog <gauge> below 18 until 22"_s), 12h},
        {Text::tr("Tank"), controller(Text::tr("Refill"), u"analog <gauge> below 20 until 80"_s),
         30min},
        {Text::tr("Evening lights"),
         controller(Text::tr("Evening lights"), u"between sunset and 23:00"_s)},
        {Text::tr("Fan"),
         controller(Text::tr("Ventilation"), u"analog <gauge> above 70 until 60"_s, 1min), 24h},
        {Text::tr("Staircase light"), Rule{Text::tr("Staircase light"), u"input <input> on"_s,
                                           u"pulse <relay> 3min"_s, true, Restart}},
        {Text::tr("Watering"), Rule{Text::tr("Watering"),
                                    u"at 06:30 mon-fri"_s,
                                    u"pulse <relay> 10min"_s,
                                    true,
                                    Ignore,
                                    true,
                                    {u"input <input> off"_s}}},
        {Text::tr("Power-cycle test"),
         Sequence{
             Text::tr("Power-cycle test"),
             u"repeat 100\n  on <relay>\n  wait-for input <input> on --timeout 30s\n  off <relay>\n"
             u"  wait-for input <input> off --timeout 30s\n  wait 2s\nend"_s}},
    };
}

} // namespace relaydeck
