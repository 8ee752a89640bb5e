#include "ui/settings/sectioncard.h"

#include "ui/settings/settingeditor.h"
#include "ui/widgets/label.h"

#include <QGridLayout>

namespace relaydeck {
namespace {

/// In lines: a field, and the remark beside it.
constexpr double widestColumn = 13;

QGridLayout *makeGrid()
{
    auto *grid = bare<QGridLayout>(nullptr, 0.15);
    grid->setHorizontalSpacing(lines(0.8));
    grid->setColumnMinimumWidth(0, lines(7));
    return grid;
}

} // namespace

SectionCard::SectionCard(const BoardAccess &board, const SettingSection &section) : m_board(board)
{
    QList<Setting> ofChannels;
    QList<Setting> ofBoard;
    for (const Setting &setting : section.settings)
        (setting.channel ? ofChannels : ofBoard).append(setting);

    auto *column = bare<QVBoxLayout>(this, 0.3);
    column->addWidget(new Label(section.title, Tone::Plain, Label::Size::Strong));
    if (!section.help.isEmpty())
        column->addWidget(Label::paragraph(section.help));
    if (!ofChannels.isEmpty())
        column->addLayout(makeTable(ofChannels));
    if (!ofBoard.isEmpty())
        column->addLayout(makeList(ofBoard));
}

QLayout *SectionCard::makeTable(const QList<Setting> &settings)
{
    QGridLayout *grid = makeGrid();
    grid->addWidget(new Label(tr("Same for all"), Tone::Muted), 1, 0);
    QStringList columns;
    QStringList help;
    std::map<ChannelId, QList<Setting>> rows;
    for (const Setting &setting : settings) {
        rows[*setting.channel].append(setting);
        if (columns.contains(setting.label))
            continue;
        columns.append(setting.label);
        help.append(u"%1 – %2"_s.arg(setting.label, setting.help));
        const int column = static_cast<int>(columns.size());
        grid->addWidget(new Label(setting.label, Tone::Muted, Label::Size::Strong), 0, column);
        grid->addWidget(makeShortcut(setting), 1, column);
        grid->setColumnStretch(column, 1);
    }

    grid->setRowMinimumHeight(2, lines(0.3));
    for (const auto &[id, ofChannel] : rows) {
        const int row = grid->rowCount();
        auto *name = new Label;
        name->setMaximumWidth(lines(18));
        m_board.follow(id, name, [this, name, channel = id] {
            name->setText(titleOf(numberOf(channel.index), m_board.state().channel(channel).name));
        });
        grid->addWidget(name, row, 0);
        for (const Setting &setting : ofChannel) {
            grid->addWidget(
                makeEditor(setting, u"%1 %2"_s.arg(setting.label).arg(numberOf(id.index))), row,
                static_cast<int>(columns.indexOf(setting.label)) + 1);
        }
    }
    auto *table = new QWidget;
    table->setLayout(grid);
    table->setMaximumWidth(lines(widestColumn * double(columns.size() + 1)));
    auto *column = bare<QVBoxLayout>();
    column->addWidget(table);
    column->addWidget(Label::paragraph(help.join(u'\n')));
    return column;
}

QGridLayout *SectionCard::makeList(const QList<Setting> &settings)
{
    QGridLayout *grid = makeGrid();
    grid->setColumnStretch(1, 1);
    for (const Setting &setting : settings) {
        const int row = grid->rowCount();
        grid->addWidget(new Label(setting.label), row, 0);
        grid->addWidget(makeEditor(setting, setting.label), row, 1);
        grid->addWidget(Label::paragraph(setting.help), row + 1, 1);
        grid->setRowMinimumHeight(row + 2, lines(0.3));
    }
    return grid;
}

SettingEditor *SectionCard::makeEditor(const Setting &setting, const QString &accessibleName)
{
    SettingEditor *editor = m_editors.emplace_back(new SettingEditor(setting, accessibleName));
    connect(editor, &SettingEditor::edited, this, [this] {
        clearShortcuts();
        emit edited();
    });
    return editor;
}

SettingEditor *SectionCard::makeShortcut(const Setting &model)
{
    SettingEditor *shortcut =
        m_shortcuts.emplace_back(new SettingEditor(model, tr("%1 for all").arg(model.label)));
    shortcut->hideRemark();
    connect(shortcut, &SettingEditor::edited, this, [this, shortcut] {
        for (SettingEditor *editor : std::as_const(m_editors)) {
            if (editor->setting().label != shortcut->setting().label)
                continue;
            if (shortcut->text().isEmpty())
                editor->revert();
            else
                editor->enter(shortcut->text());
        }
        emit edited();
    });
    return shortcut;
}

void SectionCard::clearShortcuts()
{
    for (SettingEditor *shortcut : std::as_const(m_shortcuts))
        shortcut->revert();
}

} // namespace relaydeck
