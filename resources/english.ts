<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="en" sourcelanguage="en">
<context>
    <name>Text</name>
    <message numerus="yes">
        <source>%n time(s):</source>
        <translation>
            <numerusform>%n time:</numerusform>
            <numerusform>%n times:</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>The frame&apos;s length is given as %1, but it has %n byte(s).</source>
        <translation>
            <numerusform>The frame&apos;s length is given as %1, but it has %n byte.</numerusform>
            <numerusform>The frame&apos;s length is given as %1, but it has %n bytes.</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%n waiting.</source>
        <translation>
            <numerusform>%n message is waiting.</numerusform>
            <numerusform>%n messages are waiting.</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%n more messages:</source>
        <translation>
            <numerusform>%n more message:</numerusform>
            <numerusform>%n more messages:</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>And %n more.</source>
        <translation>
            <numerusform>And %n more.</numerusform>
            <numerusform>And %n more.</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%n start(s)</source>
        <translation>
            <numerusform>%n start</numerusform>
            <numerusform>%n starts</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>With %n relay(s), the file sends the same bytes for &quot;%1&quot; and for &quot;%2&quot;.</source>
        <translation>
            <numerusform>With %n relay, the file sends the same bytes for &quot;%1&quot; and for &quot;%2&quot;.</numerusform>
            <numerusform>With %n relays, the file sends the same bytes for &quot;%1&quot; and for &quot;%2&quot;.</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>It agrees with its %n example(s).</source>
        <translation>
            <numerusform>It agrees with its %n example.</numerusform>
            <numerusform>It agrees with its %n examples.</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>A mask is too narrow for %n relay(s).</source>
        <translation>
            <numerusform>A mask is too narrow for %n relay.</numerusform>
            <numerusform>A mask is too narrow for %n relays.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::ActionTile</name>
    <message numerus="yes">
        <source>Scene of %n output(s)</source>
        <translation>
            <numerusform>Scene of %n output</numerusform>
            <numerusform>Scene of %n outputs</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::AlarmButton</name>
    <message numerus="yes">
        <source>%n alarm(s)</source>
        <translation>
            <numerusform>%n alarm</numerusform>
            <numerusform>%n alarms</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::AlarmsPage</name>
    <message numerus="yes">
        <source>And %n more.</source>
        <translation>
            <numerusform>And %n more.</numerusform>
            <numerusform>And %n more.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::BoardHeader</name>
    <message numerus="yes">
        <source>%n hidden, with relay %1 on</source>
        <translation>
            <numerusform>%n hidden, with relay %1 on</numerusform>
            <numerusform>%n hidden, with relay %1 on</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>%n hidden</source>
        <translation>
            <numerusform>%n hidden</numerusform>
            <numerusform>%n hidden</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::CardModel</name>
    <message numerus="yes">
        <source>%n relay(s)</source>
        <translation>
            <numerusform>%n relay</numerusform>
            <numerusform>%n relays</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::EventExport</name>
    <message numerus="yes">
        <source>%Ln event(s) exported to %1.</source>
        <translation>
            <numerusform>%Ln event exported to %1.</numerusform>
            <numerusform>%Ln events exported to %1.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::FiguresCard</name>
    <message numerus="yes">
        <source>And %n shorter gap(s).</source>
        <translation>
            <numerusform>And %n shorter gap.</numerusform>
            <numerusform>And %n shorter gaps.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::FramesPane</name>
    <message numerus="yes">
        <source>%Ln older frame(s) dropped</source>
        <translation>
            <numerusform>%Ln older frame dropped</numerusform>
            <numerusform>%Ln older frames dropped</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>Showing %Ln frame(s) from %1</source>
        <translation>
            <numerusform>Showing %Ln frame from %1</numerusform>
            <numerusform>Showing %Ln frames from %1</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::ReadBackModel</name>
    <message numerus="yes">
        <source>The board has %n relay(s): raise the number in its options to use them all.</source>
        <translation>
            <numerusform>The board has %n relay: raise the number in its options to use them all.</numerusform>
            <numerusform>The board has %n relays: raise the number in its options to use them all.</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>This board has only %n relay(s).</source>
        <translation>
            <numerusform>This board has only %n relay.</numerusform>
            <numerusform>This board has only %n relays.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::RunningStrip</name>
    <message numerus="yes">
        <source>%n more in the monitor&apos;s Running tab</source>
        <translation>
            <numerusform>%n more in the monitor&apos;s Running tab</numerusform>
            <numerusform>%n more in the monitor&apos;s Running tab</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::ScanPane</name>
    <message numerus="yes">
        <source>%n board(s) answered.</source>
        <translation>
            <numerusform>%n board answered.</numerusform>
            <numerusform>%n boards answered.</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::SelectionBar</name>
    <message numerus="yes">
        <source>%n relay(s) selected</source>
        <translation>
            <numerusform>%n relay selected</numerusform>
            <numerusform>%n relays selected</numerusform>
        </translation>
    </message>
    <message numerus="yes">
        <source>Switch %n relay(s) on for:</source>
        <translation>
            <numerusform>Switch %n relay on for:</numerusform>
            <numerusform>Switch %n relays on for:</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::SettingsPage</name>
    <message numerus="yes">
        <source>%n change(s) not yet on the board</source>
        <translation>
            <numerusform>%n change not yet on the board</numerusform>
            <numerusform>%n changes not yet on the board</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::SettingsTransfer</name>
    <message numerus="yes">
        <source>Write %n setting(s) to %1</source>
        <translation>
            <numerusform>Write %n setting to %1</numerusform>
            <numerusform>Write %n settings to %1</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::Sidebar</name>
    <message numerus="yes">
        <source>%n rule(s) cannot run</source>
        <translation>
            <numerusform>%n rule cannot run</numerusform>
            <numerusform>%n rules cannot run</numerusform>
        </translation>
    </message>
</context>
<context>
    <name>relaydeck::TroubleLine</name>
    <message numerus="yes">
        <source>%n more…</source>
        <translation>
            <numerusform>%n more…</numerusform>
            <numerusform>%n more…</numerusform>
        </translation>
    </message>
</context>
</TS>
