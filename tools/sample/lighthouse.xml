<?xml version="1.0" encoding="UTF-8"?>
<play id="lighthouse" year="1921" xml:lang="en">
  <title>The Keeper of the Light</title>
  <act n="1">
    <scene n="1">
      <stage>The lamp room, at dusk. A storm is rising.</stage>
      <speech who="marta">
        <speaker>Marta</speaker>
        <line>The glass has fallen since noon, and the ferry is still out.</line>
        <line>Trim the wick, Jonas. Tonight the light must reach the reef.</line>
      </speech>
      <speech who="jonas">
        <speaker>Jonas</speaker>
        <line>We have oil for six hours, and the night has twelve.</line>
      </speech>
      <speech who="marta">
        <speaker>Marta</speaker>
        <line>Then we burn the table, and after that the stairs.</line>
      </speech>
    </scene>
    <scene n="2">
      <stage>The same room, past midnight.</stage>
      <speech who="jonas">
        <speaker>Jonas</speaker>
        <line>There is a lantern on the water, low and to the north.</line>
        <line>It climbs each wave as though the storm were only a hill.</line>
      </speech>
      <speech who="marta">
        <speaker>Marta</speaker>
        <line>Keep the light turning. They steer by nothing else.</line>
      </speech>
    </scene>
  </act>
  <act n="2">
    <scene n="1">
      <stage>The landing, at dawn.</stage>
      <speech who="captain">
        <speaker>The Captain</speaker>
        <line>I never saw a light so red, nor one that smelled of pine.</line>
      </speech>
      <speech who="marta">
        <speaker>Marta</speaker>
        <line>Come in and rest. You will have to sit on the floor.</line>
      </speech>
    </scene>
  </act>
</play>
