#pragma once

#include <QByteArray>

#include <array>
#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

/// A terminal with nothing round it: blocking writes and reads.
class BarePort
{
public:
    explicit BarePort(const char *path) : m_descriptor(::open(path, O_RDWR | O_NOCTTY))
    {
        termios mode{};
        ::tcgetattr(m_descriptor, &mode);
        ::cfmakeraw(&mode);
        ::tcsetattr(m_descriptor, TCSANOW, &mode);
        ::tcflush(m_descriptor, TCIFLUSH); // Else an old report would pass for the first answer.
    }
    ~BarePort() { ::close(m_descriptor); }
    Q_DISABLE_COPY_MOVE(BarePort)

    int descriptor() const { return m_descriptor; }

    void write(const QByteArray &bytes) const
    {
        if (::write(m_descriptor, bytes.constData(), bytes.size()) != bytes.size())
            qFatal("The bare port cannot write.");
    }

    /// Waits for at least one byte.
    QByteArray read() const
    {
        std::array<char, 4096> buffer{};
        const ssize_t size = ::read(m_descriptor, buffer.data(), buffer.size());
        if (size <= 0)
            qFatal("The bare port cannot read.");
        return {buffer.data(), size};
    }

private:
    int m_descriptor;
};
