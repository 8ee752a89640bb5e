#include "ui/dialogs/scanpane.h"

#include "ui/dialogs/questions.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QPushButton>

namespace relaydeck {

ScanPane::ScanPane(Backend &backend, std::function<BoardConfig()> config)
    : m_backend(backend),
      m_config(std::move(config)),
      m_button(new QPushButton),
      m_list(new QComboBox),
      m_status(Label::paragraph())
{
    m_button->setAutoDefault(false);
    m_button->setText(tr("Scan for addresses"));
    m_button->setMinimumWidth(m_button->sizeHint().width());
    m_list->setPlaceholderText(tr("None found yet"));
    m_list->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    m_status->setMinimumHeight(lines(2.1));
    m_status->setAlignment(Qt::AlignTop);
    auto *row = bare<QHBoxLayout>();
    row->addWidget(m_button);
    row->addWidget(m_list, 1);
    auto *column = bare<QVBoxLayout>(this, 0.3);
    column->addLayout(row);
    column->addWidget(m_status);
    nameControl(*m_list, tr("Boards found"));

    connect(m_button, &QPushButton::clicked, this, [this] { m_request ? cancel() : prepare(); });
    connect(&backend, &Backend::progressed, this, &ScanPane::showProgress);
    connect(m_list, &QComboBox::currentIndexChanged, this, [this](int chosenRow) {
        if (chosenRow >= 0)
            emit chosen(m_findings.at(chosenRow).options);
    });
    reset();
}

ScanPane::~ScanPane()
{
    if (const std::optional<RequestId> running = std::exchange(m_request, std::nullopt))
        m_backend.ask(request::Cancel{*running});
}

void ScanPane::cancel()
{
    if (m_request)
        m_backend.ask(request::Cancel{*m_request});
}

void ScanPane::reset()
{
    cancel();
    m_request.reset();
    m_list->clear();
    m_findings.clear();
    m_button->setText(tr("Scan for addresses"));
    m_list->setEnabled(false);
    m_status->display(tr("A scan asks each address in turn, and fills the form in."), Tone::Muted);
}

void ScanPane::prepare()
{
    if (const QString warning = Scan::warningFor(m_config()); warning.isEmpty())
        start();
    else
        confirm(this, warning, tr("Scan"), [this] { start(); });
}

void ScanPane::start()
{
    reset();
    m_button->setText(tr("Cancel the scan"));
    m_status->display(tr("Scanning…"), Tone::Accent);
    const Ticket<Done> scanning =
        m_backend.ask(request::ScanPort{m_config(), m_backend.workingFolder()});
    m_request = scanning.request;
    scanning.then(this, [this, request = scanning.request](const Outcome &outcome) {
        if (m_request != request)
            return;
        m_request.reset();
        showEnd(outcome);
    });
}

void ScanPane::showProgress(RequestId request, const Progress &progress)
{
    if (request != m_request)
        return;
    if (const auto *step = std::get_if<ScanProgress>(&progress))
        m_status->setText(tr("Scanning: %1 %").arg(qRound(step->share * 100)));
    if (const auto *finding = std::get_if<ScanFinding>(&progress)) {
        m_findings.append(*finding);
        m_list->addItem(u"%1 · %2"_s.arg(finding->options.value(addressKey), finding->detail));
        m_list->setEnabled(true);
        if (m_list->count() == 1)
            m_list->setCurrentIndex(0);
    }
}

void ScanPane::showEnd(const Outcome &outcome)
{
    m_button->setText(tr("Scan for addresses"));
    if (outcome)
        m_status->display(u"%1 %2"_s.arg(m_findings.isEmpty()
                                             ? tr("No board answered.")
                                             : tr("%n board(s) answered.", nullptr,
                                                  static_cast<int>(m_findings.size())),
                                         outcome->note),
                          Tone::Muted);
    else
        m_status->display(outcome.error().message, outcome.error().kind == Error::Kind::Cancelled
                                                       ? Tone::Muted
                                                       : Tone::Danger);
}

} // namespace relaydeck
