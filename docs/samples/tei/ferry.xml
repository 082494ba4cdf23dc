<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual. -->
<TEI xmlns="http://www.tei-c.org/ns/1.0">
  <teiHeader><fileDesc><titleStmt><title>The Last Ferry</title><author>Ann Lee</author></titleStmt></fileDesc></teiHeader>
  <text><body>
    <sp><speaker>Pilot</speaker><l>The har<lb break="no"/>bour sleeps, and so should we.</l></sp>
    <sp><speaker>Widow</speaker><l>Not while a boat is out.</l></sp>
  </body></text>
</TEI>
