#include "ui/monitor/timelinepane.h"

#include "app/backend/backend.h"
#include "ui/dialogs/files.h"
#include "ui/monitor/timelineplot.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include "app/core/background.h"
#include "app/platform/replacefile.h"
#include <QBuffer>
#include <QMenu>
#include <QToolButton>
#include <QVBoxLayout>

namespace relaydeck {
namespace {

constexpr double firstSpanInSeconds = 120;
constexpr int mostUnchosenLanes = 8;

QDateTime dateOf(double seconds)
{
    return QDateTime::fromMSecsSinceEpoch(qRound64(seconds * 1000));
}

} // namespace

TimelinePane::TimelinePane(Backend &backend, const Traces &live)
    : m_backend(backend),
      m_startTime(now()),
      m_live(live),
      m_plot(new TimelinePlot),
      m_readOut(new Label({}, Tone::Muted, Label::Size::Small)),
      m_tick(backend.clock(), [this] { refresh(); })
{
    m_readOut->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    m_readOut->setContentsMargins(lines(0.6), 0, 0, 0);
    auto *column = bare<QVBoxLayout>(this, 0);
    column->addWidget(m_plot, 1);
    column->addWidget(m_readOut);

    m_plot->setSpan(now() - firstSpanInSeconds, now());
    connect(m_plot, &TimelinePlot::zoomed, this, &TimelinePane::refresh);
    connect(m_plot, &TimelinePlot::panned, this, [this] {
        m_follow->setChecked(false);
        refresh();
    });
    connect(m_plot, &TimelinePlot::cursorMoved, this, &TimelinePane::showReadOut);

    QToolButton *channels = addButton(tr("Channels"), [] {});
    auto *menu = new QMenu(channels);
    channels->setMenu(menu);
    channels->setPopupMode(QToolButton::InstantPopup);
    connect(menu, &QMenu::aboutToShow, this, [this, menu] { fillChannelMenu(*menu); });
    for (const auto &[label, seconds] :
         {std::pair(tr("2 min"), firstSpanInSeconds), std::pair(tr("1 h"), 3600.0),
          std::pair(tr("24 h"), 86400.0), std::pair(tr("7 days"), 7 * 86400.0)}) {
        addButton(label, [this, length = seconds] {
            m_plot->setSpan(now() - length, now());
            m_follow->setChecked(true);
            refresh();
        });
    }
    m_follow = addToggle(tr("Follow"), [this](bool) { refresh(); });
    m_follow->setChecked(true);
    addButton(tr("Save as PNG…"), [this] {
        chooseFileToSave(this, tr("Save the timeline"), u"timeline.png"_s,
                         [this](const QString &path) { savePng(path); });
    });
}

double TimelinePane::now() const
{
    return Traces::secondsOf(m_backend.clock().wallTime());
}

void TimelinePane::showEvent(QShowEvent * /*event*/)
{
    refresh();
}

void TimelinePane::showSpan(const QDateTime &from, const QDateTime &to)
{
    m_plot->setSpan(Traces::secondsOf(from), to.isValid() ? Traces::secondsOf(to) : now());
    m_follow->setChecked(!to.isValid());
    refresh();
}

void TimelinePane::showEventInTime(const Event &event)
{
    if (const std::optional<ChannelId> channel = event.channel())
        m_chosen.insert(m_firstLane.emplace(Traces::Key{
                            event.boardId.isEmpty() ? event.board : event.boardId, *channel}),
                        true);
    const double time = Traces::secondsOf(event.time);
    m_plot->setSpan(time - firstSpanInSeconds / 2, time + firstSpanInSeconds / 2);
    m_plot->moveCursor(time);
    m_follow->setChecked(false);
    refresh();
}

bool TimelinePane::needsHistory() const
{
    return m_plot->span().first < std::max(m_startTime, m_live.completeFrom());
}

QList<Traces::Key> TimelinePane::shownKeys() const
{
    QList<Traces::Key> keys;
    int unchosen = 0;
    const int room = std::clamp((height() - lines(3)) / lines(1.3)
                                    - static_cast<int>(m_chosen.keys(true).size()),
                                1, mostUnchosenLanes);
    for (const auto &[key, trace] : source().all().asKeyValueRange()) {
        if (m_chosen.contains(key) ? m_chosen.value(key) : trace.hasMoved && ++unchosen <= room)
            keys.insert(key == m_firstLane ? 0 : keys.size(), key);
    }
    return keys;
}

QString TimelinePane::boardNameOf(const Traces::Key &key) const
{
    const Board *board = m_backend.findBoard(key.board);
    return board ? board->name() : key.board;
}

QString TimelinePane::titleFor(const Traces::Key &key) const
{
    const QString title = source().all().find(key)->title;
    return m_backend.boards().size() == 1 && m_backend.findBoard(key.board)
               ? title
               : boardNameOf(key) + u": "_s + title;
}

void TimelinePane::refresh()
{
    if (!isVisible())
        return;
    auto [from, to] = m_plot->span();
    m_plot->setSpan(m_follow->isChecked() ? now() - (to - from) : from,
                    m_follow->isChecked() ? now() : to);
    std::tie(from, to) = m_plot->span();
    if (needsHistory())
        askHistory();

    QList<TimelinePlot::Lane> lanes;
    for (const Traces::Key &key : shownKeys()) {
        // Use the history up to the time when it was asked, and the live traces after that.
        const double seam =
            &source() == &m_live ? from : std::clamp(m_pastTime, from, std::max(from, to));
        lanes.append(
            {titleFor(key), isMeasured(key.channel.kind), key.channel.kind == ChannelKind::Input,
             source().between(key, from, seam) + m_live.between(key, seam, std::min(to, now()))});
    }
    m_plot->draw(lanes);
    showReadOut(m_cursorTime);
    if (to >= now() - 1)
        m_tick.start(250ms);
}

void TimelinePane::askHistory()
{
    const auto [from, to] = m_plot->span();
    const double length = to - from;
    const bool covered = from >= m_pastSpan.first && std::min(to, now() - 2) <= m_pastSpan.second
                         && length > (m_pastSpan.second - m_pastSpan.first) / 4;
    if (covered || m_asking)
        return;
    m_asking = true;
    m_pastSpan = {from - length / 4, std::min(to + length / 4, now())};
    m_backend
        .ask(request::ReadSpan{dateOf(m_pastSpan.first), dateOf(m_pastSpan.second), 2 * width()})
        .then(this, [this, asked = now()](const Result<QList<Event>> &events) {
            m_asking = false;
            m_past.reset();
            if (events) {
                m_past.emplace();
                m_pastTime = asked;
                for (const Event &event : *events)
                    m_past->append(event);
            }
            m_tick.start(0ms);
        });
}

void TimelinePane::showReadOut(double time)
{
    m_cursorTime = time;
    if (std::isnan(time))
        return m_readOut->setText(tr("Channels appear as they change. Drag to pan, turn the wheel "
                                     "to zoom, point to read the values."));
    QStringList parts{dateOf(time).toString(u"yyyy-MM-dd HH:mm:ss.zzz")};
    for (const Traces::Key &key : shownKeys()) {
        const double value =
            time > now() ? qQNaN() : (time > m_pastTime ? m_live : source()).valueAt(key, time);
        const Board *board = m_backend.findBoard(key.board);
        const QString unit = source().all().find(key)->unit;
        const QString state = value != 0 ? tr("on") : tr("off");
        QString text = isMeasured(key.channel.kind) ? QString::number(value) + u' ' + unit : state;
        if (key.channel.kind == ChannelKind::AnalogInput && board
            && key.channel.index < board->state().count(key.channel.kind)
            && board->state().channel(key.channel).range.unit == unit)
            text = board->state().channel(key.channel).scale().format(value);
        parts.append(source().all().find(key)->title + u' ' + (std::isnan(value) ? u"–"_s : text));
    }
    m_readOut->setText(parts.join(u"  ·  "));
}

void TimelinePane::fillChannelMenu(QMenu &menu)
{
    qDeleteAll(menu.findChildren<QMenu *>(Qt::FindDirectChildrenOnly));
    const QList<Traces::Key> shown = shownKeys();
    QMap<QString, QMenu *> boards;
    for (const auto &[key, trace] : source().all().asKeyValueRange()) {
        if (!boards.contains(key.board))
            boards.insert(key.board, menu.addMenu(withoutMnemonic(boardNameOf(key))));

        QAction *action = boards.value(key.board)->addAction(
            withoutMnemonic(trace.unit.isEmpty() ? trace.title
                                                 : u"%1 (%2)"_s.arg(trace.title, trace.unit)),
            this, [this, chosen = key](bool on) {
                m_chosen.insert(chosen, on);
                refresh();
            });
        action->setCheckable(true);
        action->setChecked(shown.contains(key));
    }
}

void TimelinePane::savePng(const QString &path)
{
    inBackground<Outcome>([path, image = m_plot->image()] {
        QBuffer png;
        image.save(&png, "PNG");
        return replaceFile(path, png.data(), Backup::None);
    }).then(this, [this, path](const Outcome &outcome) {
        tell(outcome ? Done{tr("Saved to %1").arg(path)} : outcome);
    });
}

} // namespace relaydeck
