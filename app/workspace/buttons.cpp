#include "app/workspace/buttons.h"

#include "app/command/printer.h"
#include "app/command/sentence.h"
#include "app/command/whentext.h"
#include "app/core/duration.h"
#include "app/workspace/parsedrule.h"

namespace relaydeck {
namespace {

using PressKind = when::Pressed::Kind;

/// A rule as far as it matters here.
struct Shape {
    When when;
    QList<Script::Statement> steps;

    bool operator==(const Shape &) const = default;
};

When pressOf(const Subject &input, PressKind kind)
{
    return when::Pressed{input.board, input.channel->index, kind};
}

When edgeOf(const Subject &input, bool on)
{
    return when::Changes{input.board, *input.channel, on};
}

// A second pulse does no harm, so a timed button acts at once, unless the press may be a long one.
QList<Shape> shapesOf(const ButtonSetup &setup, const Subject &input, bool tellsPressesApart)
{
    const Command on = command::Switch{setup.relays, true};
    const Command off = command::Switch{setup.relays, false};
    const When pressed = pressOf(input, PressKind::Short);
    switch (setup.mode) {
    case PressMode::Momentary:
        return {{edgeOf(input, true), {on, Script::WaitFor{edgeOf(input, false)}, off}}};
    case PressMode::Toggle:
        return {{pressed, {Command(command::Toggle{setup.relays})}}};
    case PressMode::Timed:
        return {{tellsPressesApart ? pressed : edgeOf(input, true),
                 {Command(command::Pulse{setup.relays, setup.length})}}};
    case PressMode::Follow:
        return {{edgeOf(input, true), {on}}, {edgeOf(input, false), {off}}};
    case PressMode::None:
        break;
    }
    return {};
}

/// The rules that make up an input's setup.
struct Stored {
    ButtonSetup setup{};
    QStringList rules{};
};

/// Tries each mode with the relays and the time of the first step.
void findMode(const Shape &first, const QMap<QString, Shape> &shapes, const Subject &input,
              Stored &stored)
{
    const auto *command =
        first.steps.isEmpty() ? nullptr : std::get_if<Command>(&first.steps.first());
    if (!command)
        return;
    ButtonSetup guess = stored.setup;
    std::visit(
        [&guess](const auto &given) {
            if constexpr (requires { given.relays; })
                guess.relays = given.relays;
        },
        *command);
    if (const std::optional<Millis> *length = lengthOf(*command))
        guess.length = length->value_or(0ms);
    for (const PressMode mode :
         {PressMode::Momentary, PressMode::Toggle, PressMode::Timed, PressMode::Follow}) {
        guess.mode = mode;
        QStringList names;
        for (const Shape &shape :
             shapesOf(guess, input, std::holds_alternative<when::Pressed>(first.when)))
            names.append(shapes.key(shape));
        if (!names.contains(QString()))
            stored = {guess, stored.rules + names};
        if (stored.setup.mode != PressMode::None)
            return;
    }
}

Stored storedFor(const Subject &input, const Workspace &workspace)
{
    Stored stored;
    QMap<QString, Shape> shapes;
    for (const Rule &rule : workspace.automation().rules) {
        const Result<When> when = parseWhen(rule.when, workspace.vocabulary());
        const bool isOwn =
            rule.enabled && rule.conditions.isEmpty() && when && subjectOf(*when) == input;
        const Result<ParsedRule> parsed = isOwn ? ParsedRule::from(rule, workspace) : Error();
        if (!parsed)
            continue;
        for (const auto &[kind, script] :
             {std::pair(PressKind::Long, &stored.setup.onLongPress),
              std::pair(PressKind::Double, &stored.setup.onDoublePress)}) {
            if (*when == pressOf(input, kind) && script->isEmpty()) {
                *script = rule.script;
                stored.rules.append(rule.name);
            }
        }
        Shape &shape = *shapes.insert(rule.name, {*when, {}});
        for (const Script::Line &line : parsed->script.lines)
            shape.steps.append(line.statement);
    }
    for (const Shape &shape : std::as_const(shapes)) {
        if (stored.setup.mode == PressMode::None)
            findMode(shape, shapes, input, stored);
    }
    return stored;
}

/// Null if the board has no mode for the input, or its modes have no effect.
const Setting *ownModeOf(const Subject &input, const BoardState &board)
{
    for (const SettingSection &section : board.settingSections()) {
        for (const Setting &setting : section.settings) {
            if (setting.button && setting.channel->index == input.channel->index
                && board.settings().value(setting.button->blockingKey) == 0)
                return &setting;
        }
    }
    return nullptr;
}

ChannelList ownRelayOf(const Subject &input)
{
    return {{input.board, RelayMask::only(input.channel->index)}};
}

// A board's button knows nothing of locks, interlocks and limits.
bool boardCanDo(const ButtonSetup &setup, const Setting &mode, const Subject &input,
                const Workspace &workspace, const BoardState &board)
{
    if (setup.mode == PressMode::None || !mode.button->choices.contains(setup.mode)
        || setup.relays != ownRelayOf(input) || !(setup.onLongPress + setup.onDoublePress).isEmpty()
        || workspace.guardedRelays(input.board).has(input.channel->index))
        return false;
    if (setup.mode != PressMode::Timed)
        return true;
    const Setting &time = *board.findSetting(mode.button->timeKey);
    const Result<qint64> value = time.parse(formatDuration(setup.length));
    return value && time.held(*value) == *value;
}

QList<Rule> rulesFor(const ButtonSetup &setup, bool hasMode, const Subject &input,
                     const Workspace &workspace, QStringList taken)
{
    const Vocabulary vocabulary = workspace.vocabulary();
    QList<Rule> rules;
    const auto add = [&](const When &when, const QString &script) {
        const QString wanted = capitalised(triggerInWords(when, workspace.catalog()))
                                   .replace(u'/', u' ')
                                   .left(longestName - 4)
                                   .trimmed();
        QString name = wanted;
        for (int number = 2; findByName(taken, name, std::identity()) != taken.end(); ++number)
            name = u"%1 %2"_s.arg(wanted).arg(number);
        rules.append({taken.emplace_back(name), printWhen(when, vocabulary), script});
    };
    const bool tellsPressesApart = !(setup.onLongPress + setup.onDoublePress).isEmpty();
    if (hasMode) {
        for (const Shape &shape : shapesOf(setup, input, tellsPressesApart)) {
            QStringList lines;
            for (const Script::Statement &step : shape.steps)
                lines.append(Script::printLine(step, vocabulary));
            add(shape.when, lines.join(u'\n'));
        }
    }
    if (!setup.onLongPress.isEmpty())
        add(pressOf(input, PressKind::Long), setup.onLongPress);
    if (!setup.onDoublePress.isEmpty())
        add(pressOf(input, PressKind::Double), setup.onDoublePress);
    return rules;
}

} // namespace

ButtonSetup buttonSetupOf(const Subject &input, const Workspace &workspace, const BoardState &board)
{
    ButtonSetup setup = storedFor(input, workspace).setup;
    const Setting *mode = ownModeOf(input, board);
    if (setup.mode != PressMode::None || !mode)
        return setup;
    setup.relays = ownRelayOf(input);
    if (board.settings().contains(mode->key))
        setup.mode = mode->button->choices.key(mode->format(board.settings().value(mode->key)));
    if (board.settings().contains(mode->button->timeKey))
        setup.length = Millis(board.settings().value(mode->button->timeKey));
    return setup;
}

Result<ButtonPlan> planButton(const ButtonSetup &setup, const Subject &input,
                              const Workspace &workspace, const BoardState &board)
{
    if (setup.mode != PressMode::None && relaysIn(setup.relays).isEmpty())
        return Error::badInput(Text::tr("Choose a relay."));
    if (const QStringList closed = workspace.normallyClosedIn(setup.relays);
        setup.mode == PressMode::Momentary && !closed.isEmpty())
        return Error::unsafe(Text::tr("%1 is wired normally closed, so its load would run whenever "
                                      "the button is not held.")
                                 .arg(closed.first()));

    const Setting *mode = ownModeOf(input, board);
    ButtonPlan plan{.isByBoard = mode && boardCanDo(setup, *mode, input, workspace, board)};
    plan.rules.removed = storedFor(input, workspace).rules;
    QStringList taken = namesOf(workspace.automation().rules);
    taken.removeIf([&plan](const QString &name) { return plan.rules.removed.contains(name); });
    plan.rules.added = rulesFor(setup, !plan.isByBoard, input, workspace, taken);
    if (!mode)
        return plan;

    const QString wanted =
        mode->button->choices.value(plan.isByBoard ? setup.mode : PressMode::None);
    if (!board.settings().contains(mode->key)) {
        plan.settings = {{mode->key, wanted}};
        plan.ownMode = Text::tr("not known");
    } else if (const qint64 held = board.settings().value(mode->key);
               mode->format(held) != wanted) {
        plan.settings = {{mode->key, wanted}};
        plan.ownMode = mode->labelOf(held);
    }
    if (plan.isByBoard && setup.mode == PressMode::Timed)
        plan.settings.prepend({mode->button->timeKey, formatDuration(setup.length)});
    return plan;
}

} // namespace relaydeck
