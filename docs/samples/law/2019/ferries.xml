<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual. -->
<act>
  <title>The Ferries Act</title>
  <section id="licence">
    <heading>Licences</heading>
    <p>No person shall run a ferry without a licence from the harbour master.</p>
  </section>
  <section id="fares">
    <heading>Fares</heading>
    <p>The fare for one crossing shall not exceed four crowns.</p>
  </section>
  <section id="animals">
    <heading>Animals</heading>
    <p>A goat travels free if it is led by a child.</p>
  </section>
</act>
