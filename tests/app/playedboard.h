#pragma once

#include "app/boards/portpool.h"
#include "app/boards/scan.h"
#include "app/command/parser.h"
#include "app/link/transport.h"
#include "app/station/station.h"
#include "protocols/modbus/codec.h"
#include "tests/support/manualclock.h"
#include "tests/support/suite.h"

#include <QPointer>
#include <QTemporaryDir>

#include <deque>

namespace relaydeck::test {

/// A station with one board whose answers the test writes out, for what no simulator does. Frames
/// are in hex, and those of Modbus lack their CRC. An empty answer is silence. A Modbus unit that
/// has any answer refuses the other reads, and acknowledges the other writes.
class PlayedBoard
{
public:
    using Answers = QMap<QByteArray, QByteArray>;

    /// The options are like "model=lc&relays=2".
    PlayedBoard(const QByteArray &options, Answers given, const QString &type = u"modbus"_s)
        : answers(std::move(given)), m_isModbus(type == u"modbus")
    {
        station.boards().ports().setTransportFactory(
            [this](const QString &, Simulator *) { return std::make_unique<Wire>(*this); });
        const Outcome added = station.store().apply(
            edit::AddBoard{{u"Bench"_s, type, m_folder.filePath(u"port"_s), optionsOf(options)}});
        if (!added)
            qFatal("The played board was refused: %s", qPrintable(added.error().message));
    }

    static QMap<QString, QString> optionsOf(const QByteArray &text)
    {
        QMap<QString, QString> options;
        for (const QString &item : QString::fromUtf8(text).split(u'&', Qt::SkipEmptyParts))
            options.insert(item.section(u'=', 0, 0), item.section(u'=', 1));
        return options;
    }

    Device &device() { return *station.boards().devices().constFirst(); }
    const BoardState &state() { return device().state(); }
    BoardConfig stored() { return station.store().current().config().boards.first().config; }
    QString notices() { return state().notices().values().join(u' '); }

    Reply start(const QByteArray &line)
    {
        const Result<Command> command = parseCommand(*TypedLine::split(QString::fromUtf8(line)),
                                                     station.store().current().vocabulary());
        return command ? station.execute(*command, {.origin = {Cause::User}})
                       : Reply::ready(command.error());
    }
    Outcome finish(const Reply &reply)
    {
        if (!clock.advanceUntil([&reply] { return reply.isFinished(); }, 10min))
            qFatal("A reply never finished.");
        return reply.result();
    }
    Outcome run(const QByteArray &line) { return finish(start(line)); }
    /// Reads all that the board has, and forgets the traffic so far.
    Outcome read()
    {
        const Outcome outcome = run("status");
        asked.clear();
        return outcome;
    }
    QByteArray takeAsked() { return std::exchange(asked, {}).join(", "); }

    ManualClock clock{Instant(24h), ManualClock::Io::None};
    Answers answers;
    /// Each is given once, before the one in `answers`.
    QMap<QByteArray, QByteArrayList> firstAnswers;
    /// The answers that change when a request arrives.
    QMap<QByteArray, Answers> effects;
    Millis latency = 4ms;
    bool isRemote = false;
    /// If set, the board hears nothing at another speed.
    int ownBaud = 0;

    QByteArrayList asked;
    QList<Instant> times;
    int baud = 0;
    Parity parity = Parity::None;
    int stopBits = 1;

private:
    class Wire final : public Transport
    {
    public:
        explicit Wire(PlayedBoard &board) : m_board(board) {}

        bool isRemote() const override { return m_board.isRemote; }
        void open() override { emit opened(); }
        void setBaud(int speed) override { m_board.baud = speed; }
        void setParity(Parity kind) override { m_board.parity = kind; }
        void setStopBits(int count) override { m_board.stopBits = count; }
        void write(const QByteArray &bytes) override
        {
            const QByteArray reply = m_board.answer(bytes);
            const auto deliver = [wire = QPointer(this), reply] {
                if (wire)
                    emit wire->received(reply);
            };
            if (!reply.isEmpty())
                m_board.m_replies.emplace_back(m_board.clock, deliver).start(m_board.latency);
        }

    private:
        PlayedBoard &m_board;
    };

    QByteArray usualAnswer(const QByteArray &request) const
    {
        const auto ofUnit = answers.lowerBound(request.left(2));
        if (!m_isModbus || ofUnit == answers.end() || !ofUnit.key().startsWith(request.left(2)))
            return {};
        const bool isRead = request.mid(3, 2) <= "04";
        return isRead ? request.left(3) + '8' + request.mid(4, 1) + " 02" : request.left(17);
    }

    QByteArray answer(const QByteArray &bytes)
    {
        const QByteArray request = toHex(bytes.chopped(m_isModbus ? 2 : 0)).toLatin1();
        asked.append(request);
        times.append(clock.now());
        if (ownBaud != 0 && ownBaud != baud)
            return {};
        QByteArrayList &first = firstAnswers[request];
        const QByteArray reply = QByteArray::fromHex(
            first.isEmpty() ? answers.value(request, usualAnswer(request)) : first.takeFirst());
        answers.insert(effects.value(request));
        const quint32 crc = modbus::crcOf(reply);
        return m_isModbus && !reply.isEmpty() ? reply + bytesOf({crc, crc >> 8U}) : reply;
    }

    bool m_isModbus;
    std::deque<Timer> m_replies;
    QTemporaryDir m_folder;

public:
    /// Last, since its lines use all the above.
    Station station{clock};
};

} // namespace relaydeck::test
