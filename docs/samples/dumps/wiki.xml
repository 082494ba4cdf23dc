<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual. -->
<mediawiki>
  <page><title>Lighthouse</title><ns>0</ns><id>1</id>
    <revision><timestamp>2024-03-01T09:00:00Z</timestamp><text>A tower whose light guides ships.</text></revision></page>
  <page><title>Talk:Lighthouse</title><ns>1</ns><id>2</id>
    <revision><timestamp>2024-03-02T09:00:00Z</timestamp><text>Must it be a tower?</text></revision></page>
</mediawiki>
