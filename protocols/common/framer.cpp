#include "protocols/common/framer.h"

namespace relaydeck {

QList<Chunk> FixedSizeFramer::feed(QByteArrayView bytes)
{
    m_buffer.append(bytes);
    QList<Chunk> chunks;
    QByteArrayView rest = m_buffer;
    while (!rest.isEmpty()) {
        const QByteArrayView candidate = rest.first(std::min(m_size, rest.size()));
        if (const QString reason = m_check(candidate); !reason.isEmpty()) {
            if (chunks.isEmpty() || chunks.last().isFrame())
                chunks.append({.discardReason = reason});
            chunks.last().bytes.append(rest.front());
            rest = rest.sliced(1);
        } else if (candidate.size() == m_size) {
            chunks.append({.bytes = candidate.toByteArray()});
            rest = rest.sliced(m_size);
        } else {
            break;
        }
    }
    m_buffer = rest.toByteArray();
    return chunks;
}

} // namespace relaydeck
