#include "app/command/plan.h"

#include "app/boards/deck.h"
#include "app/command/scenes.h"
#include "app/core/replies.h"
#include "app/core/volts.h"
#include "app/device/holds.h"
#include "app/device/relaycontrol.h"

namespace relaydeck {
namespace {

Result<const Setting *> settingNamed(const Device &device, const QString &key)
{
    if (const Setting *setting = device.state().findSetting(key))
        return setting;
    return Error::badInput(Text::tr("%1 has no setting \"%2\": \"config\" lists those that it has.")
                               .arg(device.name(), key));
}

/// An error if the user must agree first; else a caution for the board's turn, or nothing.
Result<QString> cautionFor(const Device &device, const QString &warning, Consent consent,
                           bool agreed)
{
    const RelayMask locked =
        device.state().relaysWhere([](const Channel &relay) { return relay.preferences.locked; });
    if (consent != Consent::Implied && locked.any())
        return Error::unsafe(
            Text::tr("%1 Relay %2 is locked: unlock it first.").arg(warning, locked.toText()));
    if (agreed || consent == Consent::Implied)
        return QString();
    if (consent == Consent::Always)
        return Error::badInput(Text::tr("%1 Add --yes to go ahead.").arg(warning));
    return warning;
}

Result<QList<qint64>> parseArguments(const Action &action, const QStringList &texts)
{
    QStringList usage{u"do"_s, action.key};
    for (const Setting &argument : action.arguments)
        usage.append(argument.key.toUpper());
    if (texts.size() != action.arguments.size())
        return Error::badInput(Text::tr("Write it as: %1").arg(usage.join(u' ')));
    QList<qint64> values;
    for (const Setting &argument : action.arguments) {
        const Result<qint64> value = argument.parse(texts.at(values.size()));
        if (!value)
            return value.error();
        values.append(*value);
    }
    return values;
}

class Planner
{
public:
    Planner(Executor &executor, const Origin &origin)
        : m_executor(executor),
          m_deck(executor.deck()),
          m_scope(origin.board),
          m_cause(origin.cause)
    {
    }

    Result<Plan> operator()(const command::Status & /*status*/) const
    {
        return onEveryBoard([](Device &device) { return device.readEverything(); });
    }

    Result<Plan> operator()(const command::AllOff & /*allOff*/) const
    {
        return onEveryBoard(
            [cause = m_cause](Device &device) { return device.relays().allOff(cause); });
    }

    Result<Plan> operator()(const command::Analog &wish) const
    {
        const Result<QList<BoardRelays>> selection =
            selectRelays(wish.outputs, m_deck, m_scope, ChannelKind::AnalogOutput);
        if (!selection)
            return selection.error();
        Plan plan;
        for (const BoardRelays &part : *selection) {
            if (part.relays.none()
                || (wish.volts.size() != 1 && wish.volts.size() != part.relays.count()))
                return Error::badInput(Text::tr(
                    "Name analog outputs, then give one voltage for all or one for each."));
            QMap<int, double> values;
            for (const int index : part.relays.indices()) {
                const Result<double> volts =
                    parseVolts(wish.volts.value(values.size(), wish.volts.first()));
                if (!volts)
                    return volts.error();
                values.insert(index, std::round(*volts * 100) / 100);
            }
            plan.append({part.device, [part, values, cause = m_cause] {
                             return part.device->writeAnalog(values, cause);
                         }});
        }
        return plan;
    }

    Result<Plan> operator()(const command::SendRaw &wish) const
    {
        const Result<Device *> device = defaultBoard(m_deck, m_scope);
        if (!device)
            return device.error();
        for (const Device *sharer : m_deck.devices()) {
            if (&sharer->link() == &(*device)->link() && m_executor.guard().guards(*sharer))
                return Error::unsafe(
                    Text::tr("%1 has an interlock or a lock, which a raw frame would go round.")
                        .arg(sharer->name()));
        }
        const Result<QByteArray> typed = parseHex(wish.hex, (*device)->type());
        const Result<QByteArray> request =
            typed ? (*device)->type().completeRequest(*typed) : typed;
        if (!request)
            return request.error();
        if (const auto caution = cautionFor(
                **device, Text::tr("A raw frame can switch or change any board on the line."),
                Consent::Always, wish.agreed);
            !caution)
            return caution.error();
        return Plan{{*device, [board = *device, request, cause = m_cause] {
                         return board->sendRaw(*request, cause);
                     }}};
    }

    Result<Plan> operator()(const command::Assume &wish) const
    {
        const Result<Device *> device = defaultBoard(m_deck, m_scope);
        if (!device)
            return device.error();
        return Plan{{*device, [board = *device, wish] { return board->assume(wish.assumption); }}};
    }

    Result<Plan> operator()(const command::Switch &wish) const
    {
        return onRelays(wish.relays, [&wish](RelayOrder &order) {
            order.after = wish.after;
            if (!wish.on)
                std::swap(order.on, order.off);
        });
    }

    Result<Plan> operator()(const command::Toggle &wish) const
    {
        return onRelays(wish.relays,
                        [](RelayOrder &order) { order.kind = RelayOrder::Kind::Toggle; });
    }

    Result<Plan> operator()(const command::Set &wish) const
    {
        return onRelays(wish.relays, [](RelayOrder &order) {
            order.off = order.device->state().allRelays() - order.on;
        });
    }

    Result<Plan> operator()(const command::Hold &wish) const
    {
        const Millis timeout = wish.timeout.value_or(Holds::usualTimeout);
        Result<Plan> plan = onRelays(wish.relays, [timeout](RelayOrder &order) {
            order.kind = RelayOrder::Kind::Hold;
            order.length = timeout;
        });
        for (const Step &step : plan ? *plan : Plan()) {
            if (!step.device->holds().areOffered())
                return Error::unsafe(
                    Text::tr(
                        "%1 has no timer that is known to restart, so it cannot hold: use a pulse.")
                        .arg(step.device->name()));
            if (!step.device->holds().canTime(timeout))
                return Error::badInput(Text::tr(
                    "The timeout must be whole seconds, from 2 to what the board can time."));
        }
        return plan;
    }

    Result<Plan> operator()(const command::ApplyScene &wish) const
    {
        const Result<Scene> scene = findNamed(m_executor.automation().scenes, wish.name);
        const auto commands = scene ? commandsOf(*scene, m_deck) : scene.error();
        if (!commands)
            return commands.error();
        Plan plan;
        QList<RelayOrder> orders;
        for (const auto &[board, command] : *commands) {
            const Result<Plan> part = std::visit(Planner(m_executor, {m_cause, board}), command);
            if (!part)
                return part.error();
            plan.append({.device = board, .order = part->first().order});
            if (plan.last().order)
                orders.append(*plan.last().order);
        }
        const Outcome allowed = m_executor.guard().check(orders);
        return allowed ? Result(plan) : allowed.error();
    }

    Result<Plan> operator()(const command::Pulse &wish) const
    {
        Result<Plan> plan = onRelays(wish.relays, [&wish](RelayOrder &order) {
            order.kind = RelayOrder::Kind::Pulse;
            order.length = wish.length;
        });
        if (!plan || wish.length)
            return plan;
        for (const Step &step : *plan) {
            if (!step.device->storesPulseLength())
                return Error::badInput(
                    Text::tr("%1 stores no delay: give a duration, as in pulse 1 5s.")
                        .arg(step.device->name()));
        }
        return plan;
    }

    Result<Plan> operator()(const command::ReadSettings &wish) const
    {
        const Result<Device *> device = defaultBoard(m_deck, m_scope);
        if (!device)
            return device.error();
        if (const auto setting = settingNamed(**device, wish.key); !setting && !wish.key.isEmpty())
            return setting.error();
        return Plan{{*device, [board = *device] { return board->readEverything(); }}};
    }

    Result<Plan> operator()(const command::WriteSettings &wish) const
    {
        const Result<Device *> device = defaultBoard(m_deck, m_scope);
        if (!device)
            return device.error();
        SettingValues values;
        QStringList notes;
        QString caution;
        for (const auto &[key, text] : wish.changes) {
            const Result<const Setting *> found = settingNamed(**device, key);
            if (!found)
                return found.error();
            const Setting &setting = **found;
            if (setting.readOnly)
                return Error::badInput(Text::tr("%1 can only be read.").arg(setting.key));
            const Result<qint64> value = setting.parse(text);
            if (!value)
                return value.error();
            const Result<QString> cautioned =
                cautionFor(**device, setting.warning, setting.consent, wish.agreed);
            if (!cautioned)
                return cautioned.error();
            caution = std::max(caution, *cautioned);
            const qint64 held = setting.held(*value);
            values.insert(setting.key, held);
            if (held != *value)
                notes.append(Text::tr("The nearest %1 that the board can hold is %2.")
                                 .arg(setting.key, setting.format(held)));
        }
        return Plan{{*device, [board = *device, values, notes, caution, cause = m_cause] {
                         return transformed(board, board->writeSettings(values, caution, cause),
                                            [notes](const Outcome &outcome) {
                                                return outcome && !notes.isEmpty()
                                                           ? Done{notes.join(u' ')}
                                                           : outcome;
                                            });
                     }}};
    }

    Result<Plan> operator()(const command::Perform &wish) const
    {
        const Result<Device *> device = defaultBoard(m_deck, m_scope);
        if (!device)
            return device.error();
        QStringList known;
        for (const Action &action : (*device)->actions()) {
            known.append(action.key);
            if (action.key.compare(wish.action, Qt::CaseInsensitive) != 0)
                continue;
            const Result<QList<qint64>> arguments = parseArguments(action, wish.arguments);
            if (!arguments)
                return arguments.error();
            const Result<QString> caution =
                cautionFor(**device, action.warning, action.consent, wish.agreed);
            if (!caution)
                return caution.error();
            return Plan{{*device, [board = *device, action, arguments, caution, cause = m_cause] {
                             return board->perform(action.key, *arguments, *caution, cause);
                         }}};
        }
        if (known.isEmpty())
            return Error::badInput(Text::tr("%1 offers no actions.").arg((*device)->name()));
        return Error::badInput(Text::tr("Name an action that %1 offers: %2.")
                                   .arg((*device)->name(), listAlternatives(known)));
    }

private:
    Result<Plan> onEveryBoard(const std::function<Reply(Device &)> &request) const
    {
        if (m_deck.devices().isEmpty())
            return defaultBoard(m_deck, m_scope).error();
        Plan plan;
        for (Device *device : m_scope ? QList{m_scope} : m_deck.devices())
            plan.append({device, [device, request] { return request(*device); }});
        return plan;
    }

    /// The shaper is given an order to switch the named relays on.
    Result<Plan> onRelays(const QString &text, const std::function<void(RelayOrder &)> &shape) const
    {
        const Result<QList<BoardRelays>> selection = selectRelays(text, m_deck, m_scope);
        if (!selection)
            return selection.error();
        Plan plan;
        QList<RelayOrder> orders;
        for (const BoardRelays &part : *selection) {
            RelayOrder &order = orders.emplace_back(
                RelayOrder{.device = part.device, .on = part.relays, .cause = m_cause});
            shape(order);
            if ((order.on | order.off).none())
                return Error::badInput(
                    Text::tr("Name at least one relay; only \"set\" takes none."));
            plan.append({part.device,
                         [guard = &m_executor.guard(), order] { return guard->carryOut(order); },
                         order});
        }
        const Outcome allowed = m_executor.guard().check(orders);
        return allowed ? Result(plan) : allowed.error();
    }

    Executor &m_executor;
    const Deck &m_deck;
    Device *m_scope;
    Cause m_cause;
};

} // namespace

Result<Plan> planCommand(const Command &command, Executor &executor, const Origin &origin)
{
    return std::visit(Planner(executor, origin), command);
}

} // namespace relaydeck
