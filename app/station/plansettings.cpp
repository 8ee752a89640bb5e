// The commands that read or change how a board is set up, and that may need consent.

#include "app/core/replies.h"
#include "app/record/hex.h"
#include "app/station/planner.h"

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

} // namespace

Result<Plan> Planner::operator()(const command::ReadSettings &wish) const
{
    const Result<Device *> device = defaultBoard(m_boardSet, m_scope);
    if (!device)
        return device.error();
    if (const auto setting = settingNamed(**device, wish.key); !setting && !wish.key.isEmpty())
        return setting.error();
    return Plan{{*device, [board = *device] { return board->readEverything(); }}};
}

Result<Plan> Planner::operator()(const command::WriteSettings &wish) const
{
    const Result<Device *> device = defaultBoard(m_boardSet, m_scope);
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

Result<Plan> Planner::operator()(const command::Perform &wish) const
{
    const Result<Device *> device = defaultBoard(m_boardSet, m_scope);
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

Result<Plan> Planner::operator()(const command::SendRaw &wish) const
{
    const Result<Device *> device = defaultBoard(m_boardSet, m_scope);
    if (!device)
        return device.error();
    for (const Device *sharer : m_boardSet.devices()) {
        if (&sharer->link() == &(*device)->link() && m_executor.guard().guards(*sharer))
            return Error::unsafe(
                Text::tr("%1 has an interlock or a lock, which a raw frame would go round.")
                    .arg(sharer->name()));
    }
    const Result<QByteArray> typed = parseHex(wish.hex, (*device)->type());
    const Result<QByteArray> request = typed ? (*device)->type().completeRequest(*typed) : typed;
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

} // namespace relaydeck
