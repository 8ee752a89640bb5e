#include "ui/panel/analogoutput.h"

#include "app/core/volts.h"
#include "ui/panel/namelabel.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QSlider>
#include <QToolTip>

namespace relaydeck {
namespace {

constexpr int stepsPerVolt = 100;

} // namespace

AnalogOutput::AnalogOutput(PanelContext &context, const BoardAccess &board, int index)
    : ChannelTile(context, board, {ChannelKind::AnalogOutput, index},
                  tr("More for analog output %1")),
      m_slider(new QSlider(Qt::Horizontal)),
      m_number(new QLineEdit),
      m_state(new Label({}, Tone::Muted, Label::Size::Small))
{
    m_slider->setRange(0, qRound(fullScaleVolts * stepsPerVolt));
    m_slider->setSingleStep(stepsPerVolt / 10);
    m_slider->setPageStep(stepsPerVolt);
    m_number->setFixedWidth(zoomed(4.4));
    m_number->setAlignment(Qt::AlignRight);
    m_number->setPlaceholderText(u"?"_s);
    m_number->setToolTip(tr("Type volts or per cent, then press Enter"));
    setFocusProxy(m_number);

    m_state->ignoreTextWidth();
    m_state->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    titleRow().addWidget(&nameLabel(), 3);
    titleRow().addWidget(m_state, 2);
    auto *controls = bare<QHBoxLayout>();
    controls->addWidget(m_slider, 1);
    controls->addWidget(m_number);
    column().addLayout(controls);

    connect(m_slider, &QSlider::valueChanged, this,
            [this](int steps) { request(double(steps) / stepsPerVolt); });
    connect(m_slider, &QSlider::sliderReleased, this, &AnalogOutput::refresh);
    connect(m_number, &QLineEdit::returnPressed, this, [this] {
        if (const Result<double> volts = parseVolts(m_number->text()))
            request(*volts);
        else
            QToolTip::showText(m_number->mapToGlobal(m_number->rect().bottomLeft()),
                               plainToolTip(volts.error().message), this);
    });
    // Leaving the field sends nothing, so it must not go on showing what was typed.
    connect(m_number, &QLineEdit::editingFinished, this, [this] {
        m_number->setModified(false);
        refresh();
    });
    connect(&board.state(), &BoardState::conditionChanged, this, &AnalogOutput::refresh);
    connect(&board.backend(), &Backend::switchingAllOff, this, [this] { m_waiting.reset(); });
    board.follow(id(), this, [this] { refresh(); });
}

void AnalogOutput::request(double volts)
{
    m_waiting = volts;
    if (!m_sending)
        sendWaiting();
}

void AnalogOutput::sendWaiting()
{
    m_sending = true;
    board()
        .execute(command::Analog{board().channels(RelayMask::only(id().index)),
                                 {*std::exchange(m_waiting, std::nullopt)}})
        .then(this, [this](const Outcome &outcome) {
            m_sending = false;
            if (outcome && m_waiting)
                return sendWaiting();
            m_waiting.reset();
            refresh();
        });
}

void AnalogOutput::refresh()
{
    const Channel &output = channel();
    const bool unknown = output.certainty == Certainty::Unknown && !output.pending;
    const double volts = output.pending.value_or(output.value);
    if (!m_slider->isSliderDown() && !m_waiting) {
        const QSignalBlocker blocker(m_slider);
        m_slider->setValue(qRound(volts * stepsPerVolt));
    }
    if (!m_number->isModified())
        m_number->setText(unknown ? QString() : formatVolts(volts));
    if (output.pending)
        m_state->display(tr("setting…"), Tone::Accent);
    else
        m_state->display(output.certainty == Certainty::Confirmed ? QString()
                                                                  : wordsFor(output.certainty),
                         Tone::Muted);

    const QString name = u"%1 %2"_s.arg(number(), output.name);
    m_slider->setAccessibleName(name);
    m_number->setAccessibleName(tr("%1 in volts").arg(name));
    m_slider->setEnabled(board().state().readOnly().isEmpty());
    m_number->setEnabled(m_slider->isEnabled());
}

} // namespace relaydeck
