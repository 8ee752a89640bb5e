#include "ui/dialogs/scanpane.h"

#include "ui/dialogs/questions.h"
#include "ui/widgets/card.h"
#include "ui/widgets/label.h"

#include <QBoxLayout>
#include <QListWidget>
#include <QProgressBar>
#include <QPushButton>

namespace relaydeck {

ScanPane::ScanPane(BoardSet &boardSet, std::function<BoardConfig()> config)
    : m_boardSet(boardSet),
      m_config(std::move(config)),
      m_button(new QPushButton),
      m_progress(new QProgressBar),
      m_list(new QListWidget),
      m_status(Label::paragraph())
{
    m_button->setAutoDefault(false);
    m_progress->setAccessibleName(tr("Progress of the scan"));
    m_list->setAccessibleName(tr("Boards found"));
    m_list->setFixedHeight(lines(4));
    auto *row = bare<QHBoxLayout>();
    row->addWidget(m_button);
    row->addWidget(m_progress, 1);
    row->addStretch();
    auto *column = bare<QVBoxLayout>(this, 0.3);
    column->addLayout(row);
    column->addWidget(m_list);
    column->addWidget(m_status);

    connect(m_button, &QPushButton::clicked, this, [this] { m_scan ? m_scan.reset() : prepare(); });
    connect(m_list, &QListWidget::currentRowChanged, this, [this](int chosenRow) {
        if (chosenRow >= 0)
            emit chosen(m_findings.at(chosenRow).options);
    });
    reset();
}

ScanPane::~ScanPane()
{
    m_scan.reset(); // It has a last word for our widgets.
}

void ScanPane::reset()
{
    m_scan.reset();
    m_list->clear();
    m_findings.clear();
    m_button->setText(tr("Scan for addresses"));
    for (QWidget *widget : QList<QWidget *>{m_progress, m_list, m_status})
        widget->hide();
}

void ScanPane::prepare()
{
    const Result<std::unique_ptr<Scan>> trial = Scan::create(m_boardSet, m_config());
    if (!trial || (*trial)->warning().isEmpty())
        start();
    else
        confirm(this, (*trial)->warning(), tr("Scan"), [this] { start(); });
}

void ScanPane::start()
{
    reset();
    Result<std::unique_ptr<Scan>> created = Scan::create(m_boardSet, m_config());
    if (!created)
        return showEnd(created.error());
    m_scan = std::move(*created);
    m_button->setText(tr("Cancel the scan"));
    m_progress->setValue(0);
    m_progress->show();
    connect(m_scan.get(), &Scan::progressed, this,
            [this](double share) { m_progress->setValue(qRound(share * m_progress->maximum())); });
    connect(m_scan.get(), &Scan::found, this, [this](const Scan::Finding &finding) {
        m_findings.append(finding);
        m_list->addItem(u"%1 · %2"_s.arg(finding.options.value(addressKey), finding.detail));
        m_list->show();
        if (m_list->count() == 1)
            m_list->setCurrentRow(0);
    });
    m_scan->start().then(this, [this](const Outcome &outcome) {
        if (m_scan)
            m_scan.release()->deleteLater();
        showEnd(outcome);
    });
}

void ScanPane::showEnd(const Outcome &outcome)
{
    m_button->setText(tr("Scan for addresses"));
    m_progress->hide();
    if (outcome)
        m_status->display(
            u"%1 %2"_s.arg(m_findings.isEmpty() ? tr("No board answered.") : tr("Done."),
                           outcome->note),
            Tone::Muted);
    else
        m_status->display(outcome.error().message, outcome.error().kind == Error::Kind::Cancelled
                                                       ? Tone::Muted
                                                       : Tone::Danger);
    m_status->show();
}

} // namespace relaydeck
