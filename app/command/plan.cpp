#include "app/command/plan.h"

#include "app/boards/deck.h"
#include "app/command/selection.h"
#include "app/core/replies.h"
#include "app/core/volts.h"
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
Result<QString> cautionFor(const QString &warning, Consent consent, bool agreed)
{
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
    Planner(const Deck &deck, const Origin &origin)
        : m_deck(deck), m_scope(origin.board), m_cause(origin.cause)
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
        const Result<QByteArray> typed = parseHex(wish.hex, (*device)->type());
        const Result<QByteArray> request =
            typed ? (*device)->type().completeRequest(*typed) : typed;
        if (!request)
            return request.error();
        if (const auto caution =
                cautionFor(Text::tr("A raw frame can switch or change any board on the line."),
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
        return onRelays(wish.relays, [wish, cause = m_cause](Device &device, RelayMask relays) {
            if (wish.after)
                return device.relays().writeAfter(relays, wish.on, *wish.after, cause);
            return wish.on ? device.relays().write(relays, {}, cause)
                           : device.relays().write({}, relays, cause);
        });
    }

    Result<Plan> operator()(const command::Toggle &wish) const
    {
        return onRelays(wish.relays, [cause = m_cause](Device &device, RelayMask relays) {
            return device.relays().toggle(relays, cause);
        });
    }

    Result<Plan> operator()(const command::Set &wish) const
    {
        const auto set = [cause = m_cause](Device &device, RelayMask relays) {
            return device.relays().write(relays, device.state().allRelays() - relays, cause);
        };
        return onRelays(wish.relays, set, true);
    }

    Result<Plan> operator()(const command::Pulse &wish) const
    {
        Result<Plan> plan =
            onRelays(wish.relays, [wish, cause = m_cause](Device &device, RelayMask relays) {
                return device.relays().pulse(relays, wish.length, cause);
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
                cautionFor(setting.warning, setting.consent, wish.agreed);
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
            const Result<QString> caution = cautionFor(action.warning, action.consent, wish.agreed);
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

    Result<Plan> onRelays(const QString &text,
                          const std::function<Reply(Device &, RelayMask)> &request,
                          bool noneAllowed = false) const
    {
        const Result<QList<BoardRelays>> selection = selectRelays(text, m_deck, m_scope);
        if (!selection)
            return selection.error();
        Plan plan;
        for (const BoardRelays &part : *selection) {
            if (part.relays.none() && !noneAllowed)
                return Error::badInput(
                    Text::tr("Name at least one relay; only \"set\" takes none."));
            plan.append(
                {part.device, [part, request] { return request(*part.device, part.relays); }});
        }
        return plan;
    }

    const Deck &m_deck;
    Device *m_scope;
    Cause m_cause;
};

} // namespace

Result<Plan> planCommand(const Command &command, const Deck &deck, const Origin &origin)
{
    return std::visit(Planner(deck, origin), command);
}

} // namespace relaydeck
