#pragma once

#include "app/station/alarms/alarms.h"
#include "app/workspace/privatefile.h"
#include "tests/support/files.h"
#include "tests/support/manualclock.h"

#include <QTemporaryDir>

namespace relaydeck::test {

/// The list of alarms and its files, with no station. It has the target Phone, and every message
/// ends up in `sent`. It is 12:00 on 2 March.
class AlarmDesk
{
public:
    AlarmDesk()
    {
        clock.setTimeZone("UTC");
        restart();
        std::ignore = add({u"Phone"_s, u"http://phone.invalid/"_s});
    }
    // What stayed would look like the targets of a workspace that has moved.
    ~AlarmDesk() { QFile::remove(targetsPath()); }
    Q_DISABLE_COPY_MOVE(AlarmDesk)

    /// After a kill.
    void restart()
    {
        alarms = std::make_unique<Alarms>(clock);
        QObject::connect(alarms.get(), &Alarms::alarm, alarms.get(), &Alarms::raise);
        messenger().setDelivery([this](const Parcel &parcel) {
            parcels.append(parcel);
            sent.append(QString::fromUtf8(parcel.body));
            seconds.append(static_cast<int>((clock.now() - m_start) / 1s));
            return isSilent ? m_never.future() : Future<Receipt>::ready(answer);
        });
        alarms->setWorkspacePath(folder.filePath(u"desk.json"_s));
        std::ignore = finish(alarms->load());
    }
    Outcome finish(const Reply &reply)
    {
        return clock.advanceUntil([&reply] { return reply.isFinished(); })
                   ? reply.result()
                   : Error::rejected(u"It never finished."_s);
    }
    Messenger &messenger() const { return alarms->messenger(); }
    Outcome add(const AlarmTarget &target) { return finish(messenger().add(target)); }
    QString targetsPath() const
    {
        return PrivateFile{u"notify"_s, folder.filePath(u"desk.json"_s)}.path();
    }

    /// A fault that stands until it is ended.
    static Alarm fault(const QString &name) { return {name, Alarm::Kind::Offline, {}, name}; }
    /// These let a second pass, or that time.
    void raise(const Alarm &alarm, Millis time = 1s)
    {
        alarms->raise(alarm);
        clock.advance(time);
    }
    void endAll(Millis time = 1s)
    {
        alarms->endWhere([](const Alarm &alarm) { return alarm.kind != Alarm::Kind::Unsent; });
        clock.advance(time);
    }

    ManualClock clock{Instant(24h), ManualClock::Io::None};
    QTemporaryDir folder{scratchPattern()};
    Receipt answer;
    bool isSilent = false;
    /// Of each try.
    QList<Parcel> parcels;
    QStringList sent;
    QList<int> seconds;
    std::unique_ptr<Alarms> alarms;

private:
    Instant m_start = clock.now();
    Promise<Receipt> m_never;
};

} // namespace relaydeck::test
