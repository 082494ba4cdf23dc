<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual. -->
<dblp>
  <article key="journals/trees/Lee20"><author>Ann Lee</author><title>Counting Leaves.</title><year>2020</year><journal>Trees</journal></article>
  <book key="books/Novak21"><author>Petr Novak</author><title>Roots.</title><year>2021</year></book>
</dblp>
