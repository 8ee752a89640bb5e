#include "app/report/diagnosis.h"

#include "app/core/replies.h"
#include "app/link/link.h"
#include "app/report/json.h"
#include "app/report/plaintext.h"

#include <QCanBus>
#include <QSysInfo>

namespace relaydeck {

namespace {

constexpr qsizetype mostFramesOfALine = 200;
/// Long enough to see Relaydeck try a silent board again.
constexpr Millis retryTime = 2500ms;

// Maintainers read the report, so its own words are not translated.
QString section(const QString &title, const QString &text)
{
    return u"## %1\n\n%2\n"_s.arg(title, text);
}

QString systemText(const Backend &backend)
{
    return tableText({
        {u"Relaydeck"_s, QCoreApplication::applicationVersion()},
        {u"Qt"_s, u"%1, built with %2"_s.arg(QLatin1StringView(qVersion()),
                                             QLatin1StringView(QT_VERSION_STR))},
        {u"System"_s,
         u"%1, %2 %3, %4"_s.arg(QSysInfo::prettyProductName(), QSysInfo::kernelType(),
                                QSysInfo::kernelVersion(), QSysInfo::currentCpuArchitecture())},
        {u"CAN plugins"_s, QCanBus::instance()->plugins().join(u", ")},
        {u"Time"_s, backend.clock().wallTime().toString(Qt::ISODate)},
    });
}

QString portsWithObstacles(const QList<PortInfo> &ports)
{
    QStringList lines{portsText(ports)};
    for (const PortInfo &port : ports)
        lines.append(port.obstacle);
    lines.removeAll(QString());
    return lines.join(u'\n');
}

} // namespace

Diagnosis::Diagnosis(Backend &backend, const QList<Board *> &boards)
    : m_backend(backend),
      m_boards(boards.begin(), boards.end()),
      m_lastWait(backend.clock(), [this] { finish(); })
{
}

Future<QString> Diagnosis::start()
{
    connect(&m_backend, &Backend::traffic, this,
            [this, counts = QHash<QString, qsizetype>()](const Traffic &traffic) mutable {
                if (++counts[traffic.lineName()] <= mostFramesOfALine)
                    m_traffic.append(traffic);
            });
    m_backend.wantFrames(this, true);
    const Promise<Outcome> listed;
    m_backend.ask(request::ListPorts())
        .then(this, [this, listed](const Result<QList<PortInfo>> &ports) {
            m_ports = ports ? portsWithObstacles(*ports) : ports.error().message;
            listed.finish(Done());
        });
    QList<Reply> readings{listed.future()};
    for (Board *board : std::as_const(m_boards)) {
        readings.append(transformed(this, m_backend.execute(command::Status{board->id()}),
                                    [this, name = board->name()](const Outcome &outcome) {
                                        m_verdicts.insert(name,
                                                          outcome ? u"It answered every question."_s
                                                                  : outcome.error().message);
                                        return outcome;
                                    }));
    }
    allOf(this, readings).then(this, [this](const Outcome &outcome) {
        m_lastWait.start(outcome ? 0ms : retryTime);
    });
    return m_report.future();
}

QString Diagnosis::boardText(const Board &board) const
{
    QStringList frames;
    for (const Traffic &traffic : m_traffic) {
        if (traffic.port == board.traits().linePort
            && traffic.type->protocol == board.type().protocol
            && (!board.isSimulated() || traffic.type == &board.type()))
            frames.append(trafficText(traffic));
    }
    return QStringList{toLine(toJson(board.config())),
                       board.state().link() == LinkState::Unproven
                           ? u"It has not answered; a board of this kind may be unable to."_s
                           : m_verdicts.value(board.name()),
                       statusText(board), settingsText(board, {}),
                       frames.isEmpty() ? u"Nothing passed on its line."_s : frames.join(u'\n')}
        .join(u"\n\n");
}

void Diagnosis::finish()
{
    m_backend.wantFrames(this, false);
    m_boards.removeAll(nullptr);
    QStringList sections{u"# Relaydeck diagnostics\n"_s,
                         section(u"Versions"_s, systemText(m_backend)),
                         section(u"Ports"_s, m_ports)};
    for (const Board *board : std::as_const(m_boards))
        sections.append(section(u"Board "_s + board->name(), boardText(*board)));
    if (m_boards.isEmpty())
        sections.append(section(u"Boards"_s, u"None is set up, so no port was opened."_s));
    m_report.finish(sections.join(u'\n').trimmed());
}

} // namespace relaydeck
