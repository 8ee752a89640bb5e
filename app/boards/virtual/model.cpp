#include "app/boards/virtual/model.h"

#include "app/core/background.h"
#include "app/core/statefile.h"
#include "app/core/textfile.h"
#include "app/platform/replacefile.h"

#include <QFile>
#include <QJsonDocument>

namespace relaydeck::virtualswitches {
namespace {

constexpr int fileVersion = 1;
constexpr qint64 fileSizeLimit = 0x4000;

Result<RelayMask> readSwitches(const QString &path)
{
    if (path.isEmpty() || !QFile::exists(path))
        return RelayMask();
    const Result<QByteArray> bytes = readFile(path, fileSizeLimit);
    if (!bytes)
        return bytes.error();
    const Result<JsonNode> root = parseStateFile(*bytes, fileVersion);
    const RelayMask on = root ? maskIn((*root)[u"on"_s]) : RelayMask();
    const Outcome whole = root ? root->verdict() : root.error();
    return whole ? Result(on) : whole.error().at(path);
}

Outcome writeSwitches(const QString &path, RelayMask on)
{
    const QJsonObject json{{u"version"_s, fileVersion}, {u"on"_s, numbersOf(on)}};
    return path.isEmpty() ? Done() : replaceFile(path, QJsonDocument(json).toJson(), Backup::None);
}

} // namespace

Model::Model(const ModelContext &context) : BoardModel(context)
{
    state().declareChannels(ChannelKind::Relay,
                            static_cast<int>(state().options().value(relaysKey)), tr("Switch %1"));
}

void Model::report(RelayMask on)
{
    m_on = on;
    state().setNotice(u"file"_s, {});
    for (const int index : state().allRelays().indices())
        state().report(ChannelId::relay(index), on.has(index), Certainty::Confirmed);
}

Task<Outcome> Model::handshake()
{
    const Future<Result<RelayMask>> reading = inBackground<Result<RelayMask>>(
        std::bind_front(readSwitches, use().stateFile), Worker::shared());
    const Result<RelayMask> on = co_await reading;
    if (on)
        report(*on);
    else
        state().setNotice(u"file"_s, tr("The switches are not known. Switching one sets the others "
                                        "to off. %1")
                                         .arg(on.error().message));
    co_return Done();
}

Task<Outcome> Model::writeRelays(RelayMask on, RelayMask off)
{
    const RelayMask wanted = (m_on - off) | on;
    const Reply writing = inBackground<Outcome>(
        std::bind_front(writeSwitches, use().stateFile, wanted), Worker::shared());
    const Outcome written = co_await writing;
    if (!written)
        co_return Error::rejected(written.error().message);
    report(wanted);
    co_return Done();
}

} // namespace relaydeck::virtualswitches
