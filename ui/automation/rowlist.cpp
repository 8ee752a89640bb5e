#include "ui/automation/rowlist.h"

#include "app/workspace/patterns.h"
#include "ui/automation/steprow.h"

#include <QFontDatabase>
#include <QToolButton>

namespace relaydeck {
namespace {

int nestingOf(const QList<EditorRow *> &rows)
{
    int depth = 0;
    for (const EditorRow *row : rows)
        depth += row->nesting();
    return depth;
}

} // namespace

RowList::RowList(Backend &backend, Part part)
    : m_backend(backend),
      m_part(part),
      m_column(bare<QVBoxLayout>(nullptr, 0.35)),
      m_text(new QPlainTextEdit),
      m_problem(Label::paragraph({}, Tone::Danger)),
      m_add(makeLink(part == Part::Script ? tr("Add a step") : tr("Add a condition")))
{
    m_add->setIcon(ownIcon(Glyph::Add));
    const QMap<Part, std::pair<QString, QString>> namesAndExamples{
        {Part::Trigger, {tr("Trigger as text"), u"input Door on"_s}},
        {Part::Conditions, {tr("Conditions as text"), tr("One a line, as in: relay Pump off")}},
        {Part::While,
         {tr("Conditions as text"), tr("One a line, as in: analog Air below 18°C until 22°C")}},
        {Part::Script, {tr("Script"), tr("One command a line, as in: pulse Pump 5s")}}};
    m_text->setAccessibleName(namesAndExamples[part].first);
    m_text->setPlaceholderText(namesAndExamples[part].second);
    m_text->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    m_text->setTabChangesFocus(true);
    m_text->setFixedHeight(
        lines(QMap<Part, double>{{Part::Trigger, 2}, {Part::Script, 10}}.value(part, 3.2)));
    m_problem->setFont(Label::fontFor(Label::Size::Small));
    auto *column = bare<QVBoxLayout>(this, 0.2);
    column->addLayout(m_column);
    for (QWidget *widget : QList<QWidget *>{m_text, m_problem, m_add})
        column->addWidget(widget);

    connect(m_add, &QPushButton::clicked, this, &RowList::addRow);
    connect(m_text, &QPlainTextEdit::textChanged, this, [this] {
        revalidate();
        emit edited();
    });
}

void RowList::load(const QString &text)
{
    qDeleteAll(std::exchange(m_rows, {}));
    const bool showsText = m_wantsText || text.count(u'\n') >= mostRows;
    const QSignalBlocker loading(m_text);
    m_text->setPlainText(showsText ? text : QString());
    m_text->setVisible(showsText);
    m_add->setVisible(!showsText && m_part != Part::Trigger);

    // Blank lines go with the row after them.
    m_tail.clear();
    QString blanks;
    QStringList rows;
    if (!showsText)
        rows = m_part == Part::Trigger ? QStringList{text} : text.split(u'\n');
    for (const QString &line : std::as_const(rows)) {
        if (line.trimmed().isEmpty() && m_part != Part::Trigger)
            blanks += line + u'\n';
        else
            insertRow(m_rows.size(), std::exchange(blanks, {}) + line);
    }
    if (!blanks.isEmpty() && !m_rows.isEmpty())
        m_tail = u'\n' + blanks.chopped(1);
    arrange();
}

QString RowList::text() const
{
    if (!m_text->isHidden())
        return m_text->toPlainText();
    QStringList lines;
    for (const EditorRow *row : m_rows)
        lines.append(row->text());
    return lines.join(u'\n') + m_tail;
}

QStringList RowList::conditions() const
{
    QStringList lines;
    for (const QString &line : text().split(u'\n')) {
        if (!line.trimmed().isEmpty())
            lines.append(line.trimmed());
    }
    return lines;
}

WhenRole RowList::role() const
{
    if (m_part == Part::While)
        return WhenRole::While;
    return m_part == Part::Trigger ? WhenRole::Trigger : WhenRole::Condition;
}

void RowList::setShowsText(bool showsText)
{
    const QString kept = text();
    m_wantsText = showsText;
    load(kept);
}

void RowList::rewrite(const Rewriter &rewriter)
{
    QStringList lines = text().split(u'\n');
    for (QString &line : lines) {
        const Result<Rewriter::Rewritten> rewritten =
            m_part == Part::Script ? rewriter.script(line) : rewriter.when(line, role());
        // A line that cannot be rewritten is made invalid, so that it cannot mean another relay.
        line = rewritten ? rewritten->text : u"? "_s + line;
    }
    load(lines.join(u'\n'));
}

EditorRow *RowList::insertRow(qsizetype place, const QString &text)
{
    using Use = WhenFields::Use;
    const Use use = QMap<Part, Use>{{Part::Trigger, Use::Trigger}, {Part::While, Use::While}}.value(
        m_part, Use::Condition);
    EditorRow *row = m_part == Part::Script ? static_cast<EditorRow *>(new StepRow(m_backend))
                                            : new WhenRow(m_backend, use);
    if (m_part == Part::Script) {
        connect(row->addButton(Glyph::Up, tr("%1: move up")), &QToolButton::clicked, this,
                [this, row] { moveRow(row, -1); });
        connect(row->addButton(Glyph::Down, tr("%1: move down")), &QToolButton::clicked, this,
                [this, row] { moveRow(row, 1); });
    }
    if (m_part != Part::Trigger)
        connect(row->addButton(Glyph::Close, tr("%1: remove")), &QToolButton::clicked, this,
                [this, row] { removeRow(row); });
    row->load(text);
    connect(row, &EditorRow::edited, this, [this, row] { takeEdit(row); });

    m_rows.insert(place, row);
    m_column->insertWidget(static_cast<int>(place), row);
    row->show();
    return row;
}

void RowList::linkRows()
{
    for (EditorRow *row : std::as_const(m_rows)) {
        m_linked.append(row);
        connect(row, &EditorRow::channelChosen, this, &RowList::channelChosen);
    }
}

void RowList::fillBlanks(const SubjectPicker &model)
{
    for (EditorRow *row : std::as_const(m_linked)) {
        if (row)
            row->fillBlanks(model);
    }
}

// A new step goes into a repeat that ends the script.
void RowList::addRow()
{
    const bool endsInRepeat = !m_rows.isEmpty() && m_rows.last()->nesting() < 0;
    EditorRow *row =
        insertRow(m_rows.size() - (endsInRepeat ? 1 : 0),
                  m_part == Part::Script
                      ? (endsInRepeat ? u"  on "_s : u"on "_s) + blankFor(ChannelKind::Relay)
                      : u"input %1 on"_s.arg(blankFor(ChannelKind::Input)));
    takeEdit(row);
    row->focusOnStart();
}

void RowList::removeRow(EditorRow *row)
{
    m_rows.removeOne(row);
    m_add->setFocus();
    row->hide();
    row->deleteLater();
    m_column->removeWidget(row);
    takeEdit(nullptr);
}

void RowList::moveRow(EditorRow *row, int step)
{
    const qsizetype place = std::clamp<qsizetype>(m_rows.indexOf(row) + step, 0, m_rows.size() - 1);
    m_rows.move(m_rows.indexOf(row), place);
    m_column->removeWidget(row);
    m_column->insertWidget(static_cast<int>(place), row);
    takeEdit(nullptr);
}

void RowList::takeEdit(EditorRow *row)
{
    if (row && row->nesting() > 0 && nestingOf(m_rows) > 0)
        insertRow(m_rows.size(), u"end"_s);
    arrange();
    emit edited();
}

void RowList::arrange()
{
    int depth = 0;
    for (int number = 1; EditorRow * row : std::as_const(m_rows)) {
        const QString numbered = m_part == Part::Script ? tr("Step %1") : tr("Condition %1");
        row->setName(m_part == Part::Trigger ? tr("When") : numbered.arg(number++));
        row->setDepth(depth + std::min(row->nesting(), 0));
        depth += row->nesting();
    }
    m_add->setEnabled(m_rows.size() < (m_part == Part::Script ? mostRows : Rule::mostConditions));
    showProblem();
    emit rearranged();
}

void RowList::revalidate()
{
    for (EditorRow *row : std::as_const(m_rows))
        row->revalidate();
    showProblem();
}

void RowList::showProblem()
{
    const Outcome whole = faultyRow() ? Done() : checkText();
    m_problem->setText(remarkOf(whole));
    m_problem->setVisible(!whole);
}

EditorRow *RowList::faultyRow() const
{
    const auto found =
        std::ranges::find_if(m_rows, [](const EditorRow *row) { return !row->verdict(); });
    return found == m_rows.end() ? nullptr : *found;
}

Outcome RowList::checkText() const
{
    const Workspace &workspace = m_backend.workspace();
    if (m_part == Part::Script) {
        const Result<Script> script = Script::parse(text(), workspace.vocabulary());
        return script ? Outcome(Done()) : script.error();
    }
    const bool isTrigger = m_part == Part::Trigger;
    for (int number = 1;
         const QString &line : isTrigger ? QStringList{text()} : text().split(u'\n')) {
        const Result<When> when = parseWhen(line, workspace.vocabulary(), role());
        const Outcome read =
            when ? checkLocationFor(*when, workspace.automation().location) : when.error();
        if (!read && (isTrigger || !line.trimmed().isEmpty()))
            return Script::errorAt(isTrigger ? 0 : number, read.error());
        ++number;
    }
    return Done();
}

Outcome RowList::verdict() const
{
    const EditorRow *row = faultyRow();
    return row ? row->verdict().error().at(row->name()) : checkText();
}

QWidget *RowList::focusOnFault()
{
    if (EditorRow *row = faultyRow()) {
        row->focusOnFault();
        return row;
    }
    if (checkText())
        return nullptr;
    m_text->setFocus();
    return m_problem;
}

} // namespace relaydeck
