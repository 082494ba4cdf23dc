<?xml version="1.0" encoding="UTF-8"?>
<play id="mapmaker" year="1958" xml:lang="en">
  <title>The Island That Was Not There</title>
  <act n="1">
    <scene n="1">
      <stage>A chart office. Rain on the skylight.</stage>
      <speech who="clerk">
        <speaker>The Clerk</speaker>
        <line>Three ships have sailed across your island, madam, and felt no bump.</line>
      </speech>
      <speech who="okafor">
        <speaker>Mrs Okafor</speaker>
        <line>I drew it to catch the printers who copy my charts.</line>
        <line>It stands in nine atlases now, and one has given it a harbour light.</line>
      </speech>
      <speech who="clerk">
        <speaker>The Clerk</speaker>
        <line>There is a man outside who says that he was born there.</line>
      </speech>
    </scene>
  </act>
</play>
