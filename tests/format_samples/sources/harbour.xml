<?xml version="1.0"?>
<!DOCTYPE log [<!ENTITY port "Port Sorrel"><!ATTLIST entry by CDATA "the watch">]>
<log xmlns:w="urn:example:weather">
  <!-- kept by the harbour office -->
  <entry n="1" on="2001-03-04">At &port; the tide turned <b>ear</b>ly.</entry>
  <entry n="2" on="2001-03-05" note="spring tide"><depth>12.5</depth><w:wind>two</w:wind></entry>
  <entry n="10" on="2002-01-01"><depth>3</depth><![CDATA[<fog>]]><?sound horn?></entry>
</log>
