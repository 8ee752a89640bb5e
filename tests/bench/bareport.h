#pragma once

#include <QString>

#include <array>
#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

namespace relaydeck::bench {

/// The floor: a bare loop of blocking writes and reads.
class BarePort
{
public:
    explicit BarePort(const QString &path)
        : m_descriptor(::open(qPrintable(path), O_RDWR | O_NOCTTY))
    {
        termios mode{};
        ::tcgetattr(m_descriptor, &mode);
        ::cfmakeraw(&mode);
        ::tcsetattr(m_descriptor, TCSANOW, &mode);
    }
    ~BarePort() { ::close(m_descriptor); }
    Q_DISABLE_COPY_MOVE(BarePort)

    void write(const char *hexRequest) const
    {
        const QByteArray request = QByteArray::fromHex(hexRequest);
        if (::write(m_descriptor, request.constData(), request.size()) != request.size())
            qFatal("The bare port cannot write.");
    }

    void read(ssize_t size = 7) const
    {
        std::array<char, 256> buffer{};
        for (ssize_t got = 0; size > 0; size -= got) {
            got = ::read(m_descriptor, buffer.data(), buffer.size());
            if (got <= 0)
                qFatal("The bare port cannot read.");
        }
    }

    void exchange(const char *hexRequest, ssize_t replySize = 7) const
    {
        write(hexRequest);
        read(replySize);
    }

private:
    int m_descriptor;
};

} // namespace relaydeck::bench
