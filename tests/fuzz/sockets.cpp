// What other programs send: the control protocol, in both directions.

#include "app/backend/clientconnection.h"
#include "app/backend/remotebackend.h"
#include "tests/fuzz/sandbox.h"
#include "tests/support/socketpair.h"

#include "app/report/plaintext.h"

namespace relaydeck::fuzz {
namespace {

/// Sends the input to a connection on the station's side, and lets that work for a while.
void converse(const QByteArray &input)
{
    Sandbox sandbox;
    QObject connections;
    test::SocketPair ends;
    QLocalSocket *stationEnd = ends.station.release();
    new ClientConnection(sandbox.station, stationEnd, &connections);
    ends.client->write(input);
    ends.client->flush();
    stationEnd->waitForReadyRead(0);
    int steps = 0;
    sandbox.clock.advanceUntil([&steps] { return ++steps > 100; }, 3s);
    ends.client.reset();
    QCoreApplication::processEvents();
    QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
}

/// It would write to whatever path the fuzzer has thought of, or look up a host.
bool reachesOut(const ClientMessage &message)
{
    const auto *call = std::get_if<message::Call>(&message);
    return call
           && (std::holds_alternative<request::SaveCopy>(call->request)
               || encodeMessage(message).toLower().contains("tcp:"));
}

} // namespace

void feedStationSocket(const QByteArray &input)
{
    for (const QByteArray &line : input.split('\n')) {
        const Result<ClientMessage> message = decodeClientMessage(line);
        require(!message || decodeClientMessage(encodeMessage(*message)),
                "a client's message reads back");
        if (message && reachesOut(*message))
            return;
    }
    converse(input);
}

void feedClient(const QByteArray &input)
{
    test::ManualClock clock(Instant(24h), test::ManualClock::Io::None);
    test::SocketPair ends;
    QLocalSocket *clientEnd = ends.client.get();
    RemoteBackend backend(clock);
    backend.attach(std::move(ends.client), {});
    ends.station->write(input);
    ends.station->flush();
    clientEnd->waitForReadyRead(0);
    for (const Board *board : backend.boards())
        require(!statusText(*board).isEmpty(), "a mirrored board can be shown");
    for (const ActivityInfo &activity : backend.activities())
        std::ignore = activity.progressText(clock.now());
}

} // namespace relaydeck::fuzz
