#include "app/boards/scan.h"

#include "app/boards/portnames.h"
#include "app/boards/portpool.h"
#include "app/boards/registry.h"
#include "app/device/scancontext.h"

namespace relaydeck {

Result<std::unique_ptr<Scan>> Scan::create(Clock &clock, PortPool &ports, const BoardConfig &config)
{
    const Result<const BoardType *> type = findWiredType(config.type);
    if (!type)
        return type.error();
    if (!(*type)->scan)
        return Error::badInput(
            tr("A %1 has its port to itself, so there is nothing to scan for: use \"status\".")
                .arg((*type)->name));
    const Result<OptionValues> options = (*type)->parseOptions(
        config.options, tidyPort(config.port) == simulatedPort ? BoardType::Purpose::Simulation
                                                               : BoardType::Purpose::Scan);
    if (!options)
        return options.error();
    ports.refreshKeys();
    const Result<std::shared_ptr<Line>> line =
        ports.lineTo(tidyPort(config.port), **type, *options);
    if (!line)
        return line.error();
    return std::make_unique<Scan>(clock, **type, *options, *line);
}

Scan::Scan(Clock &clock, const BoardType &type, OptionValues options, std::shared_ptr<Line> line)
    : m_clock(clock), m_type(type), m_options(std::move(options)), m_line(std::move(line))
{
}

Scan::~Scan()
{
    m_task.reset();
    m_promise.finish(Error::cancelled(tr("The scan was cancelled.")));
}

QString Scan::warningFor(const BoardConfig &config)
{
    const Result<const BoardType *> type = findWiredType(config.type);
    const Result<OptionValues> options =
        type ? (*type)->parseOptions(config.options, tidyPort(config.port) == simulatedPort
                                                         ? BoardType::Purpose::Simulation
                                                         : BoardType::Purpose::Scan)
             : type.error();
    return options && !isListener(*options) ? (*type)->masterScanWarning : QString();
}

Reply Scan::start(const std::function<Task<Outcome>(ScanContext)> &work)
{
    m_work = work;
    Link *link = m_line->link.get();
    connect(link, &Link::opened, this, &Scan::run);
    connect(link, &Link::lost, this, [this, link](const Error &error) {
        link->disconnect(this);
        m_task.reset();
        m_promise.finish(error);
    });
    if (link->isOpen())
        run();
    link->start();
    return m_promise.future();
}

void Scan::run()
{
    m_task =
        m_work({m_clock, *m_line->link, m_options, [this](double share) { emit progressed(share); },
                std::bind_front(&Scan::note, this)});
    m_task->then([promise = m_promise](const Outcome &outcome) { promise.finish(outcome); });
}

void Scan::note(const OptionValues &options, const QString &detail)
{
    const ScanFinding finding{m_type.formatOptions(options), detail};
    if (std::any_of(m_findings.begin(), m_findings.end(), [&](const ScanFinding &known) {
            return known.options.value(addressKey) == finding.options.value(addressKey);
        }))
        return;
    m_findings.append(finding);
    emit found(finding);
}

} // namespace relaydeck
