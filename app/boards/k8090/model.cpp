#include "app/boards/k8090/model.h"

#include "app/boards/k8090/settings.h"
#include "app/link/link.h"

namespace relaydeck::k8090 {
namespace {

constexpr Millis spacingStep = 25ms;
constexpr Millis widestSpacing = 50ms;
constexpr Millis buttonReaction = 250ms;
/// The card's timers may end half a second early, and it tells their time in whole seconds.
constexpr Millis timerTolerance = 2s;

bool answers(const Request &request, const QByteArray &frame)
{
    if (std::holds_alternative<QueryModes>(request))
        return decodeAs<ButtonModes>(frame).has_value();
    if (std::holds_alternative<QueryJumper>(request))
        return decodeAs<JumperStatus>(frame).has_value();
    if (std::holds_alternative<QueryFirmware>(request))
        return decodeAs<FirmwareVersion>(frame).has_value();
    // An event has the same code as the answer, but reports a change.
    const std::optional<RelayStatus> status = decodeAs<RelayStatus>(frame);
    return status && status->changed().none();
}

} // namespace

Model::Model(const ModelContext &context) : BoardModel(context)
{
    state().declareChannels(ChannelKind::Relay, relayCount, tr("Relay %1"));
    state().declareChannels(ChannelKind::Input, relayCount, tr("Button %1"));
    for (const int index : allRelays.indices())
        state().updateChannel(ChannelId::relay(index),
                              [index](Channel &relay) { relay.button = index; });
    for (const SettingSection &section : settingSections())
        state().declareSettings(section);
}

Task<Outcome> Model::handshake()
{
    m_spacing = 0ms;
    // This is the only query whose echo cannot be mistaken for its answer.
    return query(QueryRelays());
}

Task<Outcome> Model::poll()
{
    const Outcome alive = co_await query(QueryRelays());
    if (!alive)
        co_return alive;
    // A timer that has no known end, or has outlived it, was started or restarted by somebody else.
    const RelayMask unclear = state().relaysWhere([this](const Channel &relay) {
        return relay.boardTimer && relay.boardTimer->remaining(clock().now()) == 0ms;
    });
    co_return co_await readDelays(unclear, QueryDelay::Kind::Remaining);
}

Task<Outcome> Model::readEverything()
{
    Outcome outcome = co_await readSettings();
    if (outcome)
        outcome = co_await query(QueryJumper());
    if (outcome)
        outcome = co_await query(QueryFirmware());
    if (outcome)
        outcome = co_await readDelays(m_status.timers, QueryDelay::Kind::Remaining);
    co_return outcome;
}

void Model::handleFrame(const QByteArray &frame)
{
    const std::optional<Report> report = decodeReport(frame);
    if (!report)
        return;
    std::visit(Overloaded{
                   [this](const auto &message) { handle(message); },
                   [](const DelayReport &) {}, // Only readDelays() knows the delay's kind.
                   [this](const JumperStatus &jumper) {
                       state().reportSetting(jumperKey, jumper.isSet);
                       state().setNotice(jumperKey, jumper.isSet
                                                        ? tr("The Event jumper is set: the card's "
                                                             "buttons report, but switch no relay.")
                                                        : QString());
                   },
                   [this](const FirmwareVersion &version) {
                       state().setFirmware(u"%1 week %2"_s.arg(version.year()).arg(version.week),
                                           toHex(bytesOf({version.rawYear, version.week})));
                   },
               },
               *report);
}

void Model::handle(const RelayStatus &status)
{
    m_status = status;
    m_rose |= status.changed() & status.current;
    m_fell |= status.changed() - status.current;
    m_timed |= status.timers;
    for (const int index : allRelays.indices()) {
        const bool on = status.current.has(index);
        const Cause cause = status.changed().has(index) ? causeOfChange(index, on) : Cause::Unknown;
        if (!status.timers.has(index)) {
            setBoardTimer(index, std::nullopt);
        } else if (!state().relay(index).boardTimer) {
            setBoardTimer(index, Countdown());
            if (!state().relay(index).pending)
                emit pollWanted();
        }
        state().report(ChannelId::relay(index), on, Certainty::Confirmed, cause);
    }
}

Cause Model::causeOfChange(int index, bool nowOn)
{
    const bool touched = m_touched.has(index) && clock().now() <= m_touchedUntil;
    m_touched.set(index, false);
    if (touched)
        return Cause::Button;
    const std::optional<Countdown> &timer = state().relay(index).boardTimer;
    return !nowOn && timer && timer->remaining(clock().now()) <= timerTolerance ? Cause::Timer
                                                                                : Cause::Unknown;
}

void Model::handle(const ButtonStatus &status)
{
    if (clock().now() > m_touchedUntil)
        m_touched = {};
    m_touched |= status.pressed | status.released;
    m_touchedUntil = clock().now() + buttonReaction;
    for (const int index : allRelays.indices()) {
        const ChannelId button = ChannelId::input(index);
        // A press so short that one frame holds both edges is still a press.
        if (status.pressed.has(index))
            state().report(button, 1, Certainty::Confirmed, Cause::Button);
        state().report(button, status.down.has(index), Certainty::Confirmed,
                       status.released.has(index) ? Cause::Button : Cause::Unknown);
    }
}

void Model::handle(const ButtonModes &modes)
{
    m_modes = modes;
    for (const int index : allRelays.indices()) {
        const auto mode = static_cast<qint64>(modes.of(index));
        state().reportSetting(modeKey(index), mode);
        const QString caption = state().findSetting(modeKey(index))->labelOf(mode).toLower();
        state().updateChannel(ChannelId::input(index),
                              [&caption](Channel &button) { button.caption = caption; });
    }
}

Future<Answer> Model::send(const Request &request, Millis timeout,
                           std::function<bool(const QByteArray &)> accepts, int frames)
{
    return exchange({.request = encode(request),
                     .accepts = std::move(accepts),
                     .expectedFrames = frames,
                     .timeout = timeout,
                     .spacing = m_spacing});
}

void Model::slowDown()
{
    m_spacing = std::min(m_spacing + spacingStep, widestSpacing);
}

Task<Outcome> Model::query(Request request)
{
    const auto accepts = [request](const QByteArray &frame) { return answers(request, frame); };
    QByteArray heard;
    for (int attempt = 0; attempt < attempts; ++attempt) {
        const Future<Answer> sent = send(request, answerTimeout, accepts);
        const Answer answer = co_await sent;
        if (answer.complete)
            co_return Done();
        if (heard.isEmpty())
            heard = answer.heard;
        slowDown();
    }
    co_return link().noAnswer(encode(request), heard, u"K8090"_s);
}

Task<Outcome> Model::readDelays(RelayMask relays, QueryDelay::Kind kind)
{
    for (int attempt = 0; attempt < attempts && relays.any(); ++attempt) {
        const auto accepts = [relays](const QByteArray &frame) {
            const std::optional<DelayReport> report = decodeAs<DelayReport>(frame);
            return report && report->relay.count() == 1 && relays.hasAll(report->relay);
        };
        const Future<Answer> sent =
            send(QueryDelay{relays, kind}, answerTimeout, accepts, relays.count());
        const Answer answer = co_await sent;
        for (const QByteArray &frame : answer.frames) {
            const auto [relay, delay] = *decodeAs<DelayReport>(frame);
            const int index = relay.indices().constFirst();
            relays -= relay;
            if (kind == QueryDelay::Kind::Stored) {
                state().reportSetting(delayKey(index), Millis(delay).count());
                state().updateChannel(ChannelId::relay(index), [stored = delay](Channel &channel) {
                    channel.storedPulse = stored;
                });
            } else if (const auto timer =
                           state().relay(index).boardTimer) { // An idle timer reads garbage.
                setBoardTimer(
                    index, Countdown{clock().now() + delay, std::max<Millis>(timer->total, delay)});
            }
        }
        if (relays.none())
            break;
        // The card answers in order, so after this query no late DelayReport can be mistaken for
        // the answer to the next QueryDelay.
        slowDown();
        const Outcome alive = co_await query(QueryRelays());
        if (!alive)
            co_return alive;
    }
    if (relays.any())
        co_return Error::rejected(
            tr("The card does not tell the delay of relay %1: try again.").arg(relays.toText()));
    co_return Done();
}

} // namespace relaydeck::k8090
