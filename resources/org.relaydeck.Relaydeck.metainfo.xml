<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.relaydeck.Relaydeck</id>
  <name>Relaydeck</name>
  <summary>Switch, set up and monitor relay and I/O boards</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <description>
    <p>
      Relaydeck is a control panel for Modbus relay and analog boards, LCUS and HID USB relays, the
      Velleman K8090, serial relay boards with 55h frames, the
      ByVac BV4111, and Loxone extensions on CAN. It shows what each board has reported, switches
      nothing unasked, and reconnects by itself.
    </p>
    <ul>
      <li>Relay switches, button LEDs, timers and analog gauges</li>
      <li>Live events, decoded frames, a timeline and a history</li>
      <li>Interlocks, scenes, sequences and rules across boards</li>
      <li>A command line for scripts, and a simulator of every board</li>
    </ul>
  </description>
  <launchable type="desktop-id">relaydeck.desktop</launchable>
  <provides>
    <binary>relaydeck</binary>
    <binary>relaydeck-cli</binary>
    <binary>relaydeck-sim</binary>
    <modalias>usb:v10CFp8090d*</modalias>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="0.3.0" date="2027-01-04"/>
    <release version="0.2.0" date="2026-12-24"/>
  </releases>
</component>
