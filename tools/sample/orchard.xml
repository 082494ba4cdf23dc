<?xml version="1.0" encoding="UTF-8"?>
<play id="orchard" year="1934" xml:lang="en">
  <title>A Late Frost</title>
  <act n="1">
    <scene n="1">
      <stage>An orchard in blossom. Fire pots stand between the rows.</stage>
      <speech who="ilse">
        <speaker>Ilse</speaker>
        <line>No cloud and no wind. I would rather have a storm than this.</line>
        <line>By four the frost will have taken every blossom on the hill.</line>
      </speech>
      <speech who="pavel">
        <speaker>Pavel</speaker>
        <line>Wake the village, then. One pot to a tree, one child to a row.</line>
      </speech>
    </scene>
    <scene n="2">
      <stage>First light. Smoke lies over the orchard.</stage>
      <speech who="ilse">
        <speaker>Ilse</speaker>
        <line>Cut one open and hold it to the light. Is the heart green?</line>
      </speech>
      <speech who="pavel">
        <speaker>Pavel</speaker>
        <line>Green. And this one too. There will be apples in September.</line>
      </speech>
    </scene>
  </act>
</play>
