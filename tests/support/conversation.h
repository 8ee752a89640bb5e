#pragma once

#include "protocols/common/firmware.h"

namespace relaydeck::test {

/// Talks to simulated firmware in hex. Each call returns what the board sent in answer.
class Conversation
{
public:
    explicit Conversation(std::unique_ptr<Firmware> board) : m_board(std::move(board))
    {
        wait(0ms);
    }

    Firmware &board() const { return *m_board; }
    QString send(const char *hexBytes)
    {
        m_board->receive(QByteArray::fromHex(hexBytes));
        return heard();
    }
    /// For text protocols: a line goes with its CR, and the answer comes as it is.
    QByteArray say(const QByteArray &line)
    {
        m_board->receive(line + '\r');
        return m_board->takeOutput().join();
    }
    QString wait(Millis duration)
    {
        m_board->advanceTo(m_now += duration);
        return heard();
    }
    QString input(int number, bool on)
    {
        m_board->setInput(indexOf(number), on);
        return heard();
    }

private:
    QString heard() { return toHex(m_board->takeOutput().join()); }

    std::unique_ptr<Firmware> m_board;
    Instant m_now;
};

} // namespace relaydeck::test
