#include "app/link/hidtransport.h"

#include "app/core/background.h"
#include "app/link/hidports.h"
#include "protocols/hidrelay/codec.h"

namespace relaydeck {

struct HidTransport::Opened {
    Outcome open(const HidSystem &system, const QString &port)
    {
        const Result<HidNode> found = findHidBoard(system, port);
        const Result<std::shared_ptr<HidDevice>> opened =
            found ? system.open(found->path) : found.error();
        if (!opened)
            return opened.error();
        node = *found;
        device = *opened;
        return Done();
    }

    /// The answer, which may be empty; an error if the board is gone.
    Result<QByteArray> transfer(const HidSystem &system, const QByteArray &packet)
    {
        using namespace hidrelay;
        if (packet == encode(GetProduct()))
            return encodeResponse(Product{node.product});
        const bool isRead = packet == encode(GetReport());
        const QByteArray report = isRead ? device->readFeature(reportSize) : QByteArray();
        const bool hasWorked = isRead ? !report.isEmpty() : device->writeFeature(packet);
        if (hasWorked
            || std::ranges::count(system.list(vendorId, productId), node.path, &HidNode::path) > 0)
            return report;
        return Error::unreachable(tr("The board was unplugged: check the cable."));
    }

    HidNode node;
    std::shared_ptr<HidDevice> device;
    /// Transfers that were queued under an earlier generation are dropped.
    std::atomic<int> generation = 0;
};

Link::TransportFactory HidTransport::factoryFor(Clock &clock, const QString &port,
                                                const HidSystem &system)
{
    return [&clock, shared = std::make_shared<QString>(port), system] {
        return std::make_unique<HidTransport>(clock, shared, system);
    };
}

HidTransport::HidTransport(Clock &clock, std::shared_ptr<QString> port, HidSystem system)
    : m_port(std::move(port)),
      m_system(std::move(system)),
      m_worker(new Worker(QCoreApplication::instance())),
      m_opened(std::make_shared<Opened>()),
      m_openTimer(clock, [this] {
          emit failed(Error::unreachable(
              tr("A HID board does not answer: unplug it and plug it in again.")));
      })
{
}

HidTransport::~HidTransport()
{
    inBackground<bool>([opened = m_opened] { return std::exchange(opened->device, {}) != nullptr; },
                       *m_worker)
        .then(m_worker, [worker = m_worker](bool) { worker->deleteLater(); });
}

void HidTransport::open()
{
    constexpr Millis longestOpening = 2s;
    m_openTimer.start(longestOpening);
    inBackground<Outcome>(std::bind_front(&Opened::open, m_opened, m_system, *m_port), *m_worker)
        .then(this, [this](const Outcome &outcome) {
            m_openTimer.stop();
            if (outcome)
                emit opened();
            else
                emit failed(outcome.error());
        });
}

void HidTransport::write(const QByteArray &bytes)
{
    inBackground<Result<QByteArray>>(
        [opened = m_opened, system = m_system, bytes, generation = m_opened->generation.load()] {
            return generation == opened->generation ? opened->transfer(system, bytes)
                                                    : QByteArray();
        },
        *m_worker)
        .then(this, [this](const Result<QByteArray> &answer) {
            if (!answer) {
                emit failed(answer.error());
                return;
            }
            const std::optional<hidrelay::Response> response = hidrelay::decodeResponse(*answer);
            const auto *report = response ? std::get_if<hidrelay::Report>(&*response) : nullptr;
            if (report && !report->name.isEmpty() && isHidName(*m_port))
                *m_port = hidPortNamed(report->name);
            if (!answer->isEmpty())
                emit received(*answer);
        });
}

void HidTransport::dropUnsent()
{
    ++m_opened->generation;
}

} // namespace relaydeck
