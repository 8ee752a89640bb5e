#include "ui/panel/analogoutput.h"

#include "app/core/levels.h"
#include "ui/panel/namelabel.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QSlider>
#include <QToolTip>

namespace relaydeck {
namespace {

constexpr int stepsPerUnit = 100;

} // namespace

AnalogOutput::AnalogOutput(PanelContext &context, const BoardAccess &board, const TileSpec &spec)
    : ChannelTile(context, board, spec, tr("More for analog output %1")),
      m_slider(new QSlider(Qt::Horizontal)),
      m_number(new QLineEdit),
      m_state(new Label({}, Tone::Muted, Label::Size::Small))
{
    const Range range = channel().range;
    m_slider->setRange(qRound(range.low * stepsPerUnit), qRound(range.high * stepsPerUnit));
    m_slider->setSingleStep(stepsPerUnit / 10);
    m_slider->setPageStep(stepsPerUnit);
    m_number->setFixedWidth(zoomed(range.isVolts() ? 4.4 : 5.2));
    m_number->setAlignment(Qt::AlignRight);
    m_number->setPlaceholderText(u"?"_s);
    m_number->setToolTip(tr("Type %1 or per cent, then press Enter").arg(range.unit));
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
            [this](int steps) { request(double(steps) / stepsPerUnit); });
    connect(m_slider, &QSlider::sliderReleased, this, &AnalogOutput::refresh);
    connect(m_number, &QLineEdit::returnPressed, this, [this] {
        if (const Result<double> level = parseLevel(m_number->text(), channel().range))
            request(*level);
        else
            QToolTip::showText(m_number->mapToGlobal(m_number->rect().bottomLeft()),
                               plainToolTip(level.error().message), this);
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

void AnalogOutput::request(double level)
{
    m_waiting = level;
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
    const double level = output.pending.value_or(output.value);
    if (!m_slider->isSliderDown() && !m_waiting) {
        const QSignalBlocker blocker(m_slider);
        m_slider->setValue(qRound(level * stepsPerUnit));
    }
    if (!m_number->isModified())
        m_number->setText(unknown ? QString() : output.range.format(level));
    if (output.pending)
        m_state->display(tr("setting…"), Tone::Accent);
    else
        m_state->display(output.certainty == Certainty::Confirmed ? QString()
                                                                  : wordsFor(output.certainty),
                         Tone::Muted);

    const QString name = u"%1 %2"_s.arg(number(), output.name);
    m_slider->setAccessibleName(name);
    m_number->setAccessibleName(
        (output.range.isVolts() ? tr("%1 in volts") : tr("%1 in milliamperes")).arg(name));
    m_slider->setEnabled(board().state().readOnly().isEmpty());
    m_number->setEnabled(m_slider->isEnabled());
}

} // namespace relaydeck
