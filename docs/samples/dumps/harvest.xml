<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual. -->
<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">
  <ListRecords>
    <record>
      <header><identifier>oai:example.org:1</identifier><datestamp>2023-01-05</datestamp></header>
      <metadata><dc xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>A glacier in retreat</dc:title></dc></metadata>
    </record>
  </ListRecords>
</OAI-PMH>
