<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual. -->
<book>
  <title>The Lamp</title>
  <chapter><title>First steps</title>
    <section><title>Installing</title><para>Install the lamp on a level floor.</para></section>
    <section><title>Cleaning</title><para>Wipe the lens each morning.</para></section>
  </chapter>
</book>
