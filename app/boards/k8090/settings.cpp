#include "app/boards/k8090/settings.h"

namespace relaydeck::k8090 {
namespace {

Setting modeSetting(int index)
{
    return {
        .key = modeKey(index),
        .label = Text::tr("Button mode"),
        .help =
            Text::tr("Momentary: on while held. Toggle: each press switches over. Timed: a press "
                     "starts the timer, another ends it. Disabled: only reports."),
        .kind = Setting::Kind::Choice,
        .choices = {choiceOf(u"momentary"_s, Text::tr("Momentary"), ButtonMode::Momentary),
                    choiceOf(u"toggle"_s, Text::tr("Toggle"), ButtonMode::Toggle),
                    choiceOf(u"timed"_s, Text::tr("Timed"), ButtonMode::Timed),
                    choiceOf(u"disabled"_s, Text::tr("Disabled"), ButtonMode::Disabled)},
        .channel = ChannelId::relay(index),
        .button = OwnButton{{{PressMode::None, u"disabled"_s},
                             {PressMode::Momentary, u"momentary"_s},
                             {PressMode::Toggle, u"toggle"_s},
                             {PressMode::Timed, u"timed"_s}},
                            delayKey(index),
                            jumperKey},
    };
}

Setting delaySetting(int index)
{
    return {
        .key = delayKey(index),
        .label = Text::tr("Timer delay"),
        .help = Text::tr(
            "How long a timed button, or a pulse with no duration of its own, keeps the relay on."),
        .kind = Setting::Kind::Duration,
        .minimum = Millis(1s).count(),
        .maximum = Millis(Seconds::max()).count(),
        .nearest =
            [](qint64 requested) {
                return Millis(std::chrono::floor<Seconds>(Millis(requested) + 500ms)).count();
            },
        .channel = ChannelId::relay(index),
    };
}

} // namespace

QString modeKey(int index)
{
    return u"button.%1.mode"_s.arg(numberOf(index));
}

QString delayKey(int index)
{
    return u"timer.%1.delay"_s.arg(numberOf(index));
}

QList<SettingSection> settingSections()
{
    SettingSection section{
        .title = Text::tr("Buttons and timers"),
        .help =
            Text::tr("The card keeps these without power, and follows them without a computer."),
    };
    for (const auto make : {modeSetting, delaySetting}) {
        for (int index = 0; index < relayCount; ++index)
            section.settings.append(make(index));
    }
    section.settings.append({
        .key = jumperKey,
        .label = Text::tr("Event jumper"),
        .help = Text::tr("While this jumper on the card is set, the modes have no effect: buttons "
                         "still report to the computer, but switch no relay."),
        .kind = Setting::Kind::Choice,
        .choices = {{u"open"_s, Text::tr("Open"), 0}, {u"set"_s, Text::tr("Set"), 1}},
        .readOnly = true,
    });
    return {section};
}

QList<Action> cardActions()
{
    return {{
        .key = u"factory-reset"_s,
        .label = Text::tr("Factory reset"),
        .help = Text::tr("Returns the buttons and timers to how they left the factory."),
        .warning = Text::tr("A factory reset switches every relay off, and sets all buttons to "
                            "toggle and all delays to 5 s."),
        .consent = Consent::Always,
    }};
}

} // namespace relaydeck::k8090
