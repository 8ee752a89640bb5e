#include "protocols/common/framer.h"

namespace relaydeck {

QList<Chunk> ScanningFramer::feed(QByteArrayView bytes)
{
    m_buffer.append(bytes);
    QList<Chunk> chunks;
    QByteArrayView rest = m_buffer;
    while (!rest.isEmpty()) {
        const auto [size, reason] = cut(rest);
        if (!reason.isEmpty()) {
            if (chunks.isEmpty() || chunks.last().isFrame())
                chunks.append({.discardReason = reason});
            chunks.last().bytes.append(rest.front());
            rest = rest.sliced(1);
        } else if (rest.size() >= size) {
            chunks.append({.bytes = rest.first(size).toByteArray()});
            rest = rest.sliced(size);
        } else {
            break;
        }
    }
    m_buffer = rest.toByteArray();
    return chunks;
}

} // namespace relaydeck
