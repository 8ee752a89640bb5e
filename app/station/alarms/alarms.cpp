#include "app/station/alarms/alarms.h"

#include "app/core/replies.h"
#include "app/workspace/workspacefile.h"

#include <QFile>

namespace relaydeck {
namespace {

constexpr Millis showInterval = 200ms;
/// The longer one keeps a fault that repeats from wearing out an SD card.
constexpr Millis newsSaveInterval = 100ms;
constexpr Millis repeatSaveInterval = 30s;
constexpr int mostRepeatsThatAreNews = 3;
/// A failure that repeats in the same words is sent again after this time.
constexpr Millis reminderInterval = 1h;

QString alarmsPathOf(const QString &workspacePath)
{
    return pathBeside(workspacePath, u"alarms.json"_s);
}

} // namespace

Alarms::Alarms(Clock &clock) : m_clock(clock)
{
    connect(&m_messenger, &Messenger::alarm, this, &Alarms::alarm);
    connect(&m_messenger, &Messenger::changed, this, [this] { noteChange(true); });
}

void Alarms::setWorkspacePath(const QString &path)
{
    m_workspacePath = path;
    // Something may wait to be sent, or to be found over.
    if (QFile::exists(alarmsPathOf(path)))
        load();
}

Reply Alarms::load()
{
    if (m_workspacePath.isEmpty() || m_loading)
        return m_loading.value_or(Reply::ready(Done()));
    using Stored = std::pair<Result<AlarmsFile>, Result<Targets>>;
    const Promise<Outcome> loaded;
    m_loading = loaded.future();
    inBackground<Stored>(
        [path = m_workspacePath] {
            return Stored(AlarmsFile::read(alarmsPathOf(path)), Targets::read(path));
        },
        m_worker)
        .then(this, [this, loaded](const Stored &stored) {
            const auto &[file, targets] = stored;
            const AlarmsFile kept = file ? *file : AlarmsFile();
            m_list = kept.alarms;
            m_lastId = kept.lastId;
            m_messenger.start(m_workspacePath, targets, kept.outboxes);
            emit changed();
            if (!file)
                emit alarm({tr("The earlier alarms cannot be read. %1").arg(file.error().message)});
            loaded.finish(Done());
        });
    return loaded.future();
}

bool Alarms::isBusy() const
{
    return (m_loading && !m_loading->isFinished()) || m_messenger.isBusy();
}

void Alarms::raise(const Alarm &alarm)
{
    Alarm raised = alarm;
    raised.since = m_clock.wallTime();
    raised.text.truncate(Alarm::longestText);
    if (raised.kind == Alarm::Kind::Incident) {
        raised.ended = raised.since;
        raised.subject = raised.text;
    }
    load().then(this, [this, raised](const Outcome &) { add(raised); });
}

void Alarms::add(Alarm alarm)
{
    const auto known = std::ranges::find_if(m_list, std::bind_front(&Alarm::isSameFaultAs, &alarm));
    // Any other source only says again what stands, as after a restart.
    const bool isOccurrence =
        alarm.kind == Alarm::Kind::Incident || alarm.kind == Alarm::Kind::RuleFailed;
    if (known != m_list.end() && known->isActive() && !isOccurrence) {
        if (std::exchange(known->text, alarm.text) != alarm.text)
            noteChange(false);
        return;
    }
    const bool isRepeat = known != m_list.end();
    alarm.id = isRepeat ? known->id : ++m_lastId;
    alarm.count = isRepeat ? known->count + 1 : 1;
    const bool hasBeenTold =
        isRepeat && isOccurrence && known->isActive() == alarm.isActive() && !known->isAcknowledged
        && known->text == alarm.text && known->told.isValid()
        && std::chrono::abs(Millis(known->told.msecsTo(alarm.since))) < reminderInterval;
    alarm.told = hasBeenTold ? known->told : alarm.since;
    (isRepeat ? *known : m_list.emplace_back()) = alarm;
    if (m_list.size() > most) {
        const auto least = std::ranges::min_element(m_list, {}, [&alarm](const Alarm &listed) {
            return std::tuple(listed.isActive(), listed.id == alarm.id,
                              listed.kind != Alarm::Kind::Incident);
        });
        m_list.erase(least);
    }
    noteChange(alarm.count <= mostRepeatsThatAreNews);
    if (!hasBeenTold)
        m_messenger.tell(alarm);
}

void Alarms::endWhere(const std::function<bool(const Alarm &)> &isOver)
{
    const QList<Alarm> before = m_list;
    for (qsizetype place = 0; place < before.size(); ++place) {
        if (!before[place].isActive() || !isOver(before[place]))
            continue;
        Alarm &alarm = m_list[place];
        alarm.ended = m_clock.wallTime();
        // Whoever has resumed has seen it.
        alarm.isAcknowledged = alarm.isAcknowledged || alarm.kind == Alarm::Kind::Paused;
        m_messenger.tell(alarm);
        noteChange(alarm.count <= mostRepeatsThatAreNews);
    }
    if (m_list != before)
        dropWhatIsOver();
}

void Alarms::followRule(const QString &oldName, const QString &name)
{
    if (!m_loading)
        return;
    m_loading->then(this, [this, oldName, name](const Outcome &) {
        for (Alarm &alarm : m_list) {
            if (alarm.isOfARule() && alarm.subject == oldName) {
                alarm.subject = name;
                noteChange(true);
            }
        }
    });
}

Reply Alarms::acknowledge(std::optional<qint64> id)
{
    const Promise<Outcome> done;
    load().then(this, [this, id, done](const Outcome &) {
        if (id && std::ranges::count(m_list, *id, &Alarm::id) == 0)
            return done.finish(Error::badInput(tr("There is no alarm %1.").arg(*id)));
        for (Alarm &alarm : m_list)
            alarm.isAcknowledged = alarm.isAcknowledged || id.value_or(alarm.id) == alarm.id;
        dropWhatIsOver();
        m_isDirty = true;
        emit changed();
        save().then(this, [done](const Outcome &saved) { done.finish(saved); });
    });
    return done.future();
}

void Alarms::dropWhatIsOver()
{
    m_list.removeIf([](const Alarm &alarm) { return alarm.isAcknowledged && !alarm.isActive(); });
}

void Alarms::noteChange(bool isNews)
{
    if (!m_showTimer.isActive())
        m_showTimer.startAt(m_shownAt + showInterval);
    m_isDirty = true;
    const Instant wanted = m_savedAt + (isNews ? newsSaveInterval : repeatSaveInterval);
    if (!m_saveTimer.isActive() || wanted < m_saveAt)
        m_saveTimer.startAt(m_saveAt = wanted);
}

Reply Alarms::save()
{
    m_saveTimer.stop();
    if (!m_loading)
        return Reply::ready(Done());
    const Promise<Outcome> saved;
    m_loading->then(this, [this, saved](const Outcome &) {
        if (std::exchange(m_isDirty, false)) {
            m_savedAt = m_clock.now();
            const AlarmsFile file{m_lastId, m_list, m_messenger.outboxes()};
            const Reply writing = inBackground<Outcome>(
                std::bind_front(&AlarmsFile::write, file, alarmsPathOf(m_workspacePath)), m_worker);
            m_saving = transformed(this, writing, [this](const Outcome &written) {
                const QString note =
                    written ? QString()
                            : tr("The alarms are not being saved. %1").arg(written.error().message);
                if (!written)
                    noteChange(false);
                if (!std::exchange(m_failsToSave, !written) && !written)
                    emit noticed(note);
                return Done{note};
            });
        }
        m_saving.then(this, [saved](const Outcome &outcome) { saved.finish(outcome); });
    });
    return saved.future();
}

} // namespace relaydeck
