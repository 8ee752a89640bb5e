#include "app/boards/portspelling.h"

#include "app/boards/portnames.h"
#include "app/core/background.h"
#include "app/link/networkport.h"

namespace relaydeck {

Future<QString> knownSpellingOf(const QString &port, const QList<Device *> &devices,
                                const QString &ownBoard)
{
    const auto parse = [](const QString &text) {
        return NetworkPort::hasNetworkScheme(text) ? NetworkPort::parse(text) : Error::badInput({});
    };
    const Result<NetworkPort> wanted = parse(tidyPort(port));
    QMap<QString, NetworkPort> others;
    if (wanted) {
        for (const Device *device : devices) {
            const Result<NetworkPort> other = parse(device->link().port());
            if (other && other->port == wanted->port && other->endpoint() != wanted->endpoint()
                && device->id() != ownBoard)
                others.insert(device->link().port(), *other);
        }
    }
    if (others.isEmpty())
        return Future<QString>::ready(port);
    return inBackground<QString>([port, own = *wanted, others] {
        const QStringList endpoints = own.lookUp();
        for (const auto &[spelling, other] : others.asKeyValueRange()) {
            if (std::ranges::any_of(other.lookUp(), [&endpoints](const QString &endpoint) {
                    return endpoints.contains(endpoint);
                }))
                return spelling;
        }
        return port;
    });
}

} // namespace relaydeck
