<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual. -->
<article xml:lang="en">
  <front>
    <journal-meta><journal-title-group><journal-title>Sleep Notes</journal-title></journal-title-group></journal-meta>
    <article-meta>
      <article-id pub-id-type="doi">10.5555/sleep.1</article-id>
      <title-group><article-title>A cool room for better sleep</article-title></title-group>
      <contrib-group>
        <contrib contrib-type="author"><name><surname>Novak</surname><given-names>Petr</given-names></name></contrib>
      </contrib-group>
      <pub-date><year>2019</year></pub-date>
      <abstract><p>Sleep was longest at eighteen degrees.</p></abstract>
    </article-meta>
  </front>
  <body>
    <sec><title>Methods</title><p>We measured CO<sub>2</sub> and temperature in forty bedrooms.</p></sec>
    <sec><title>Results</title><p>Warm rooms shortened sleep (<xref rid="f1">Figure 1</xref>, <xref rid="t1">Table 1</xref>).</p><fig id="f1"/></sec>
  </body>
</article>
