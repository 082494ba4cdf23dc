<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual. -->
<paper><head><title>Counting Leaves</title><author>Ann Lee</author><author>Petr Novak</author></head></paper>
