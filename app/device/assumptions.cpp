#include "app/device/assumptions.h"

#include "app/core/background.h"
#include "app/core/log.h"
#include "app/core/textfile.h"
#include "app/device/boardmodel.h"
#include "app/platform/replacefile.h"

#include <QCryptographicHash>
#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QStandardPaths>

namespace relaydeck {
namespace {

constexpr int lastWrittenVersion = 1;
constexpr qint64 lastWrittenSizeLimit = 0x4000;

Outcome saveLastWritten(const QString &path, const QJsonObject &contents)
{
    const Outcome saved = replaceFile(path, QJsonDocument(contents).toJson(), Backup::Keep);
    if (saved)
        return saved;
    // The old state is wrong now. Assumed by a later run, it would switch relays unasked.
    QFile::remove(path);
    return saved.error().at(Text::tr("What was last written cannot be remembered"));
}

} // namespace

Assumptions::Assumptions(BoardState &state, const BoardModel &model, const BoardConfig &config)
    : m_state(state), m_model(model), m_config(config)
{
    m_saver.setMaxThreadCount(1);
}

bool Assumptions::areNeeded() const
{
    return !m_model.readsOutputs();
}

QString Assumptions::filePath() const
{
    const QString identity =
        u"%1\n%2\n%3"_s.arg(m_config.type, m_config.port).arg(m_state.options().value(addressKey));
    const QByteArray digest =
        QCryptographicHash::hash(identity.toUtf8(), QCryptographicHash::Sha256).toHex().left(16);
    return u"%1/last-written/%2.json"_s.arg(
        QStandardPaths::writableLocation(QStandardPaths::AppDataLocation),
        QLatin1StringView(digest));
}

Assumptions::Values Assumptions::load() const
{
    if (m_lastWritten || m_config.port == simulatedPort)
        return m_lastWritten.value_or(Values());
    m_lastWritten.emplace();
    const Result<DecodedText> read = readTextFile(filePath(), lastWrittenSizeLimit);
    const QJsonObject file =
        QJsonDocument::fromJson(read ? read->text.toUtf8() : QByteArray()).object();
    if (file[u"version"].toInt() != lastWrittenVersion)
        return {};
    for (const ChannelId id : m_state.outputs()) {
        if (const QJsonValue value = file[keyOf(id.kind)][id.index]; value.isDouble())
            (*m_lastWritten)[id] = value.toDouble();
    }
    return *m_lastWritten;
}

void Assumptions::remember()
{
    if (m_model.readsOutputs())
        return;
    Values values = load();
    QJsonObject file{
        {u"version"_s, lastWrittenVersion}, {u"type"_s, m_config.type}, {u"port"_s, m_config.port}};
    for (const ChannelId id : m_state.outputs()) {
        if (m_state.channel(id).isKnown())
            values[id] = m_state.channel(id).value;
        file[keyOf(id.kind)] = file[keyOf(id.kind)].toArray()
                               << (values.contains(id) ? QJsonValue(values.at(id)) : QJsonValue());
    }
    const bool lastSaveFailed = m_latestSave.isFinished() && !m_latestSave.result();
    if ((std::exchange(m_lastWritten, values) == values && !lastSaveFailed)
        || m_config.port == simulatedPort)
        return;
    m_latestSave = inBackground<Outcome>(
        [path = filePath(), file] { return saveLastWritten(path, file); }, m_saver);
    m_latestSave.then(this, [this](const Outcome &saved) {
        m_state.setNotice(u"last-written"_s, saved ? QString() : saved.error().message);
    });
}

Outcome Assumptions::assume(Assumption assumption)
{
    if (m_model.readsOutputs())
        return Done{tr("This board reports its outputs, so nothing was assumed.")};
    const Values last = assumption == Assumption::LastWritten ? load() : Values();
    if (assumption == Assumption::LastWritten && last.empty())
        return Error::unsafe(tr("Nothing is remembered as last written to this board: set all its "
                                "outputs, or assume that they are off."));
    for (const ChannelId id : m_state.outputs()) {
        if (m_state.channel(id).isKnown())
            continue;
        if (assumption == Assumption::AllOff)
            m_state.report(id, 0, Certainty::Assumed, Cause::Declared);
        else if (last.contains(id))
            m_state.report(id, last.at(id), Certainty::Assumed, Cause::Declared);
    }
    return Done();
}

void Assumptions::assumeForNow(Assumption assumption)
{
    m_forNow = assumption;
    if (m_state.isUsable())
        applyStanding();
}

void Assumptions::applyStanding()
{
    const Assumption standing = m_forNow != Assumption::Nothing ? m_forNow : m_config.assumption;
    // "All off" describes the board as it was found, not after we have written to it.
    const QList<ChannelId> outputs = m_state.outputs();
    const bool fresh = std::none_of(outputs.begin(), outputs.end(), [this](ChannelId id) {
        return m_state.channel(id).certainty == Certainty::Stale;
    });
    if (standing == Assumption::LastWritten || (standing == Assumption::AllOff && fresh)) {
        if (const Outcome assumed = assume(standing); !assumed)
            qCDebug(logApp) << assumed.error().message; // A write will be refused in its turn.
    }
}

bool Assumptions::needsStartingState(ChannelKind kind) const
{
    return m_state.isUsable() && m_state.readOnly().isEmpty() && !checkWrite(kind, {});
}

Outcome Assumptions::checkWrite(ChannelKind kind, RelayMask written) const
{
    if (!m_state.readOnly().isEmpty())
        return Error::unsafe(m_state.readOnly());
    const RelayMask unknown = m_state.channelsWhere(kind, std::not_fn(&Channel::isKnown));
    if (!m_model.writesWhole() || written.hasAll(unknown))
        return Done();
    return refusal(
        tr("This board can only be written whole, and the state of its other outputs is unknown"),
        kind);
}

Outcome Assumptions::checkToggle(RelayMask relays) const
{
    const RelayMask unknown = relays & m_state.relaysWhere(std::not_fn(&Channel::isKnown));
    if (unknown.any() && m_state.readOnly().isEmpty())
        return refusal(
            tr("The state of relay %1 is unknown, so it cannot be toggled").arg(unknown.toText()),
            ChannelKind::Relay);
    return checkWrite(ChannelKind::Relay, relays);
}

Error Assumptions::refusal(const QString &cause, ChannelKind kind) const
{
    const QString absent = m_state.link() == LinkState::Unproven
                               ? tr(" (it has not answered yet, so it may also be absent)")
                               : QString();
    const QString whole = kind == ChannelKind::Relay
                              ? tr("say which relays are to be on with \"set\"")
                              : tr("set them all, as in \"analog all 0\"");
    return Error::unsafe(
        tr("%1%2: %3, or add --assume-off or --assume-last.").arg(cause, absent, whole));
}

} // namespace relaydeck
