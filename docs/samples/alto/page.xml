<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual. -->
<alto><Layout><Page><PrintSpace>
  <TextBlock><TextLine><String CONTENT="Harbour"/><SP/><String CONTENT="closed"/></TextLine></TextBlock>
</PrintSpace></Page></Layout></alto>
