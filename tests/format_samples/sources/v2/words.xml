<log>
  <entry n="1">From Łódź with an Œuvre, two cafés and אֱלֹהִ֑ים</entry>
  <entry n="2">Safe navi-
    <lb break="no"/>gation of the grey <fw>Page 12</fw> sound<sup>3,4</sup> over 5 m<sup>2</sup></entry>
  <entry n="3" remark="&lt;a rel='nofollow'>r&amp;eacute;gate&lt;/a>">Plotted in C# and C++</entry>
  <entry n="4" on="2022-04-03 08:15:00 +0100"><depth>1e-50</depth><w text="night"/><w text="ferry"/></entry>
</log>
