<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual. -->
<act>
  <title>The Ferries Act</title>
  <section id="licence">
    <heading>Licences</heading>
    <p>No person shall run a ferry without a licence from the harbour master.</p>
  </section>
  <section id="storms">
    <heading>Storms</heading>
    <p>No ferry shall leave while the storm flag is flown.</p>
  </section>
  <section id="fares">
    <heading>Fares</heading>
    <p>The fare for one crossing shall not exceed six crowns.</p>
    <p>A bicycle travels free.</p>
  </section>
</act>
