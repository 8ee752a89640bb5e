// Bytes from a line go to the framer, the inspector and the simulated firmware; or, far more
// slowly, to a living model.

#include "app/boards/boardset.h"
#include "app/boards/registry.h"
#include "app/device/traffic.h"
#include "app/record/hex.h"
#include "app/report/json.h"
#include "app/report/plaintext.h"
#include "app/sim/simulator.h"
#include "app/station/station.h"
#include "protocols/hidrelay/codec.h"
#include "protocols/slcan/adapter.h"
#include "protocols/slcan/codec.h"
#include "tests/fuzz/targets.h"
#include "tests/support/manualclock.h"

namespace relaydeck::fuzz {

namespace {

constexpr qsizetype packetSize = CanFrame::dataAt + CanFrame::longestData;
constexpr qsizetype mostPieces = 40;

QByteArrayList piecesOf(const QByteArray &input, qsizetype size)
{
    QByteArrayList pieces;
    for (qsizetype at = 0; at < input.size(); at += size)
        pieces.append(input.mid(at, size));
    return pieces;
}

QByteArrayList framesIn(const QByteArrayList &pieces, const BoardType &type)
{
    const std::unique_ptr<Framer> framer = type.makeFramer();
    QByteArrayList frames;
    for (const QByteArray &piece : pieces) {
        for (const Chunk &chunk : framer->feed(piece)) {
            if (chunk.isFrame())
                frames.append(chunk.bytes);
        }
    }
    return frames;
}

/// The default board, and one for each model, kind or framing that the type has.
QList<QMap<QString, QString>> variantsOf(const BoardType &type)
{
    QList<QMap<QString, QString>> variants(1);
    for (const QString &key : {u"model"_s, u"kind"_s, u"framing"_s}) {
        for (const Choice &choice :
             type.findOption(key) ? type.findOption(key)->choices : QList<Choice>())
            variants.append({{key, choice.key}});
    }
    return variants;
}

void inspect(const QByteArray &bytes, const BoardType &type)
{
    for (Traffic traffic : explain(bytes, type)) {
        for (const std::optional<Direction> direction :
             {std::optional<Direction>(), {Direction::ToBoard}, {Direction::FromBoard}}) {
            traffic.direction = direction;
            for (const Field &field : traffic.describe().fields)
                require(field.offset >= 0
                            && field.offset + field.length <= traffic.chunk.bytes.size(),
                        "a field lies within its frame");
        }
    }
}

/// The pieces come from the board, or go to it, while Relaydeck is in the middle of its work.
void disturb(const BoardType &type, const QByteArrayList &pieces, bool toBoard)
{
    test::ManualClock clock(Instant(24h), test::ManualClock::Io::None);
    Station station(clock);
    require(bool(station.store().apply(
                edit::AddBoard{{{},
                                type.id,
                                simulatedPort,
                                variantsOf(type).at(pieces.size() % variantsOf(type).size())}})),
            "the board is added");
    const Device *board = station.boards().devices().constFirst();
    const QList<Reply> replies{
        station.execute(command::Set{{{board->id(), RelayMask::only(0)}}}, {}),
        station.execute(command::Status(), {}),
        station.execute(command::Pulse{{{board->id(), RelayMask::only(1)}}, 1s}, {})};
    clock.advanceUntil([board] { return board->state().isUsable(); });
    for (const QByteArray &piece : pieces.mid(0, mostPieces)) {
        if (toBoard)
            board->simulator()->receive(piece);
        else
            emit board->simulator()->sent(piece);
        clock.advance(3ms);
    }
    require(clock.advanceUntil(
                [&replies] { return std::ranges::all_of(replies, &Reply::isFinished); }, 5min),
            "every reply finishes");
    require(!statusText(*board).isEmpty() && !toJson(*board).isEmpty(), "the state can be shown");
}

} // namespace

void feedBoard(const QString &typeId, const QByteArray &input)
{
    const BoardType &type = **findBoardType(typeId);
    const QByteArrayList pieces =
        piecesOf(input, type.medium == Medium::Can   ? packetSize
                        : type.medium == Medium::Hid ? hidrelay::reportSize
                                                     : 5);
    if (type.medium == Medium::Serial)
        require(framesIn(pieces, type) == framesIn({input}, type),
                "frames do not depend on how the bytes were split");
    for (const QByteArray &bytes :
         type.medium != Medium::Serial ? pieces : piecesOf(input, input.size()))
        inspect(bytes, type);

    for (const QMap<QString, QString> &options : variantsOf(type)) {
        const std::unique_ptr<Firmware> firmware =
            type.makeFirmware(*type.parseOptions(options, BoardType::Purpose::Simulation));
        for (Instant now(24h); const QByteArray &piece : pieces) {
            firmware->advanceTo(now += 30ms);
            firmware->receive(piece);
        }
    }
}

void feedModel(const QByteArray &input)
{
    if (input.isEmpty())
        return;
    const quint8 choice = byteAt(input, 0);
    auto types = wiredBoardTypes();
    const BoardType &type = *std::next(types.begin(), choice / 2 % std::ranges::distance(types));
    disturb(type, piecesOf(input.sliced(1), 9), choice % 2 != 0);
}

void feedSlcan(const QByteArray &input)
{
    for (const slcan::Item &item : slcan::Parser().feed(input)) {
        if (const auto *frame = std::get_if<CanFrame>(&item)) {
            require(std::get<CanFrame>(slcan::Parser().feed(slcan::encode(*frame)).constFirst())
                        == *frame,
                    "a frame reads back as slcan");
            require(CanFrame::fromText(frame->toText()) == *frame, "a frame reads back as text");
        }
    }
    slcan::SimulatedAdapter().fromHost(input, Instant());
}

} // namespace relaydeck::fuzz
