#include "protocols/loxone/codec.h"

#include <QHash>

namespace relaydeck::loxone {
namespace {

constexpr qsizetype mostExtensions = 256;

class PacketFramer final : public Framer
{
public:
    QList<Chunk> feed(QByteArrayView packet) override
    {
        Chunk chunk{packet.toByteArray()};
        const Frame frame = decode(packet);
        if (frame.route != Route::FromExtension)
            return {chunk};
        const bool isKnown = m_hardware.contains(frame.serial);
        if (const auto *presence = frame.as<Presence>();
            presence && (isKnown ? presence->tellsHardware() : m_hardware.size() < mostExtensions))
            m_hardware.insert(frame.serial, presence->hardware);
        if (isKnown)
            chunk.hardwareVersion = m_hardware.value(frame.serial);
        return {chunk};
    }

    void reset() override {}

private:
    QHash<Serial, int> m_hardware;
};

} // namespace

std::unique_ptr<Framer> makeFramer()
{
    return std::make_unique<PacketFramer>();
}

} // namespace relaydeck::loxone
