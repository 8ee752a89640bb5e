#include "app/mqtt/bridge.h"

#include "app/core/background.h"
#include "app/core/replies.h"
#include "app/mqtt/brokertasks.h"
#include "app/mqtt/connection.h"

#include <QFile>

namespace relaydeck::mqtt {
namespace {

struct Stored {
    Result<MqttConfig> config;
    /// See `PrivateFile::formerWorkspace()`. If it is set, `config` is that workspace's.
    QString formerPath;
};

Stored readStored(const QString &workspacePath)
{
    const QString former = configFileOf(workspacePath).formerWorkspace();
    return {readConfig(configFileOf(former.isEmpty() ? workspacePath : former)), former};
}

// Two workspaces must not have one node.
Outcome store(const QString &workspacePath, const MqttConfig &config, const QString &formerPath)
{
    Outcome written = writeConfig(configFileOf(workspacePath), config);
    if (written && config.isOn && !formerPath.isEmpty())
        QFile::remove(configFileOf(formerPath).path());
    return written;
}

class StoredBridge final : public Bridge
{
public:
    StoredBridge(Clock &clock, QString workspacePath, BridgeClientFactory makeClient)
        : m_clock(clock),
          m_workspacePath(std::move(workspacePath)),
          m_makeClient(std::move(makeClient))
    {
    }

    // Destroying the client makes the station call `status()`, so the members must still be valid.
    ~StoredBridge() override
    {
        m_connection.reset();
        m_client.reset();
    }
    Q_DISABLE_COPY_MOVE(StoredBridge)

    void setRunning(bool isRunning) override
    {
        if (std::exchange(m_isRunning, isRunning) == isRunning)
            return;
        if (isRunning)
            load();
        follow();
    }

    MqttStatus status() const override
    {
        if (m_connection)
            return m_connection->status();
        if (!m_damage.isEmpty())
            return {MqttStatus::State::Failed, Text::tr("its broker"), m_damage};
        if (!m_formerPath.isEmpty())
            return {MqttStatus::State::Failed, m_config.url,
                    Text::tr("It was set up for %1, which is gone. If this is that workspace, turn "
                             "the bridge on again: it keeps its node and its password.")
                        .arg(m_formerPath)};
        return m_config.isOn ? MqttStatus{MqttStatus::State::Idle, m_config.url} : MqttStatus();
    }

    Future<Result<MqttReport>> report() override
    {
        const Promise<Result<MqttReport>> promise;
        load().then(this, [this, promise](const Outcome &) {
            MqttReport report{m_config, !m_config.password.value_or(QString()).isEmpty(), status()};
            report.config.password.reset();
            promise.finish(report);
        });
        return promise.future();
    }

    Reply configure(const MqttConfig &wanted) override
    {
        return withCompleted(wanted, [this](const MqttConfig &config) {
            const Reply written = inBackground<Outcome>(
                std::bind_front(store, m_workspacePath, config, m_formerPath), Worker::shared());
            const Promise<Outcome> promise;
            written.then(this, [this, config, promise](const Outcome &outcome) {
                (outcome ? take(config) : Reply::ready(outcome))
                    .then(this, [promise](const Outcome &taken) { promise.finish(taken); });
            });
            return promise.future();
        });
    }

    Reply test(const MqttConfig &wanted) override
    {
        MqttConfig turnedOn = wanted;
        turnedOn.isOn = true;
        return withCompleted(turnedOn, [this](const MqttConfig &config) {
            return testConnection(m_clock, config, this);
        });
    }

private:
    Reply load()
    {
        if (m_loading)
            return *m_loading;
        const Promise<Outcome> loaded;
        inBackground<Stored>(std::bind_front(readStored, m_workspacePath), Worker::shared())
            .then(this, [this, loaded](const Stored &stored) {
                const Result<MqttConfig> &config = stored.config;
                m_config = config ? *config : MqttConfig{.node = newNodeName()};
                m_damage = config ? QString() : config.error().message;
                // It may be another workspace, which nobody has opened to the broker.
                m_formerPath = stored.formerPath;
                m_config.isOn = m_config.isOn && m_formerPath.isEmpty();
                follow();
                loaded.finish(Done());
            });
        return m_loading.emplace(loaded.future());
    }

    Reply withCompleted(const MqttConfig &wanted,
                        const std::function<Reply(const MqttConfig &)> &work)
    {
        const Promise<Outcome> promise;
        load().then(this, [this, promise, wanted, work](const Outcome &) {
            const Result<MqttConfig> config = completed(wanted, m_config);
            (config ? work(*config) : Reply::ready(config.error()))
                .then(this, [promise](const Outcome &outcome) { promise.finish(outcome); });
        });
        return promise.future();
    }

    Reply take(const MqttConfig &config)
    {
        m_connection.reset();
        const MqttConfig before = std::exchange(m_config, config);
        m_damage.clear();
        m_formerPath.clear();
        // Clear the old topics before connecting anew: some of them may be new topics too.
        const Reply cleared = leavesEntities(before, config) ? clearRetained(m_clock, before, this)
                                                             : Reply::ready(Done());
        ++m_clearings;
        cleared.then(this, [this](const Outcome &) {
            --m_clearings;
            follow();
        });
        return cleared;
    }

    void follow()
    {
        if (!m_isRunning || !m_config.isOn) {
            m_connection.reset();
            m_client.reset();
        } else if (!m_connection && m_clearings == 0) {
            if (!m_client)
                m_client = m_makeClient();
            m_connection = std::make_unique<Connection>(*m_client, m_config);
            connect(m_connection.get(), &Connection::statusChanged, this, &Bridge::statusChanged);
        }
        emit statusChanged();
    }

    Clock &m_clock;
    QString m_workspacePath;
    BridgeClientFactory m_makeClient;
    bool m_isRunning = false;
    int m_clearings = 0;
    std::optional<Reply> m_loading;
    MqttConfig m_config;
    /// Why the configuration file cannot be read; empty if it can.
    QString m_damage;
    QString m_formerPath;
    std::unique_ptr<Backend> m_client;
    std::unique_ptr<Connection> m_connection;
};

} // namespace

std::unique_ptr<Bridge> makeBridge(Clock &clock, const QString &workspacePath,
                                   BridgeClientFactory makeClient)
{
    return std::make_unique<StoredBridge>(clock, workspacePath, std::move(makeClient));
}

} // namespace relaydeck::mqtt
