#include "app/boards/k8090/model.h"

#include "app/link/link.h"

namespace relaydeck::k8090 {
namespace {

constexpr Millis gapAfterSilence = 20ms;
constexpr Millis eventTimeout = 100ms;
constexpr Millis earlyEnd = 500ms;

} // namespace

// True if the card reported that exactly the expected relays changed. It is silent when nothing
// changes, so then there is only the gap to wait out.
Task<bool> Model::sendSwitch(Request request, RelayMask changing)
{
    m_rose = m_fell = m_timed = {};
    const auto accepts = [changing](const QByteArray &frame) {
        const std::optional<RelayStatus> status = decodeAs<RelayStatus>(frame);
        return status && status->changed().hasAll(changing);
    };
    const Future<Answer> sent =
        changing.any() ? send(request, eventTimeout, accepts) : send(request, gapAfterSilence);
    const Answer answer = co_await sent;
    co_return answer.complete;
}

Task<Outcome> Model::drive(RelayMask relays, bool on)
{
    const auto wrong = [=, this] {
        return on ? relays - m_status.current : relays & m_status.current;
    };
    for (int attempt = 0; attempt < attempts; ++attempt) {
        if (const Outcome admitted = on ? admitOn(relays) : Done(); !admitted)
            co_return admitted;
        const Request request = on ? Request(SwitchOn{relays}) : Request(SwitchOff{relays});
        const bool reported = co_await sendSwitch(request, wrong());
        if (!reported) {
            const Outcome alive = co_await query(QueryRelays());
            if (!alive)
                co_return alive;
        }
        // A relay that did switch on, and that a button has switched off since, stays off.
        relays = wrong() - (on ? m_rose : RelayMask());
        if (relays.none())
            co_return Done();
        slowDown();
    }
    co_return Error::rejected(
        tr("The card answers, but relay %1 does not follow: check the card's own power supply.")
            .arg(relays.toText()));
}

Task<Outcome> Model::writeRelays(RelayMask on, RelayMask off)
{
    // With both ons and offs, the half that seems to change nothing is skipped, to save its frame
    // and its gap. The report for the other half shows whether that was right: the card may have
    // lost power unnoticed. After a button's report it shows nothing, since it may be the button's.
    const bool skipsOff = on.any() && (off & m_status.current).none();
    const Instant start = clock().now();
    Outcome outcome = Done();
    if (off.any() && !skipsOff)
        outcome = co_await drive(off, false);
    if (outcome && on.any() && (skipsOff || !m_status.current.hasAll(on)))
        outcome = co_await drive(on, true);
    const bool isInDoubt = off.any() && m_touchedUntil >= start;
    if (outcome && skipsOff && (isInDoubt || (off & m_status.current).any()))
        outcome = co_await drive(off, false);
    co_return outcome;
}

Task<Outcome> Model::toggleRelays(RelayMask relays)
{
    const RelayMask wanted = m_status.current ^ relays;
    if (const Outcome admitted = admitOn(relays & wanted); !admitted)
        co_return admitted;
    const bool reported = co_await sendSwitch(Toggle{relays}, relays);
    if (reported)
        co_return Done();
    const Outcome alive = co_await query(QueryRelays());
    if (!alive)
        co_return alive;
    // Never toggle twice: the relays that did not change get an explicit on or off.
    const RelayMask missing = (relays & (m_status.current ^ wanted)) - m_rose - m_fell;
    if (missing.any())
        slowDown();
    co_return co_await writeRelays(missing & wanted, missing - wanted);
}

std::optional<Millis> Model::boardPulse(Millis atLeast) const
{
    if (atLeast > Seconds::max())
        return std::nullopt;
    return std::chrono::ceil<Seconds>(atLeast);
}

Task<Outcome> Model::startPulse(RelayMask relays, std::optional<Millis> length)
{
    const Seconds delay = std::chrono::ceil<Seconds>(length.value_or(0ms));
    for (int attempt = 0; attempt < attempts; ++attempt) {
        if (const Outcome admitted = admitOn(relays); !admitted)
            co_return admitted;
        const Instant start = clock().now();
        const RelayMask wasTiming = relays & m_status.timers;
        const bool reported =
            co_await sendSwitch(StartTimer{relays, delay}, relays - m_status.current);
        // A relay that came on does not prove that its timer started: its button may have been
        // pressed.
        for (bool isKnown = reported && m_timed.hasAll(relays - wasTiming); !isKnown;
             isKnown = !link().mayAnswerPredate(start)) {
            const Outcome alive = co_await query(QueryRelays());
            if (!alive)
                co_return alive;
        }

        // A repeat leaves out each relay whose timer has started: it could arrive after the end.
        RelayMask started = relays & (m_timed - wasTiming);
        Result<bool> haveAllStarted = started.any() && started == relays - wasTiming;
        if (wasTiming == relays && m_status.timers.hasAll(relays))
            haveAllStarted = co_await timersRunFor(relays, length.value_or(0ms), start);
        if (!haveAllStarted)
            co_return haveAllStarted.error();
        if (*haveAllStarted)
            started = relays;
        showPulse(started & m_status.timers, length, start);
        relays -= started;
        if (relays.none())
            co_return Done();
        if (clock().now() - start >= length.value_or(1s) - earlyEnd) {
            co_return Error::rejected(tr("The card was silent for so long that the pulse may have "
                                         "come and gone, so it was not repeated."));
        }
        slowDown();
    }
    co_return Error::rejected(tr("The card answers, but does not start the timer of relay %1: "
                                 "check the card's own power supply.")
                                  .arg(relays.toText()));
}

// The card does not report the restart of a running timer; only the remaining time shows it.
Task<Result<bool>> Model::timersRunFor(RelayMask relays, Millis length, Instant since)
{
    Outcome read = Done();
    if (length == 0ms)
        read = co_await readDelays(relays, QueryDelay::Kind::Stored);
    if (read)
        read = co_await readDelays(relays, QueryDelay::Kind::Remaining);
    if (!read)
        co_return read.error();
    for (const int index : relays.indices()) {
        const Millis wanted = length > 0ms ? length : *state().relay(index).storedPulse;
        const std::optional<Countdown> &timer = state().relay(index).boardTimer;
        if (timer && (*timer->end < since + wanted - 1s || *timer->end > clock().now() + wanted))
            co_return false;
    }
    co_return true;
}

void Model::showPulse(RelayMask relays, std::optional<Millis> length, Instant start)
{
    for (const int index : relays.indices()) {
        const Millis total = length.value_or(state().relay(index).storedPulse.value_or(0ms));
        if (total > 0ms)
            setBoardTimer(index, Countdown{start + total, total});
        else
            emit pollWanted();
    }
}

} // namespace relaydeck::k8090
