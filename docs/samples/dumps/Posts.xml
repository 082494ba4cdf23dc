<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for Xylem's manual. -->
<posts>
  <row Id="1" PostTypeId="1" Score="11" CreationDate="2022-05-01T08:00:00.000" Title="Why does my wick smoke?" Tags="&lt;lamps&gt;" Body="&lt;p&gt;The wick is new.&lt;/p&gt;"/>
  <row Id="2" PostTypeId="2" Score="4" CreationDate="2022-05-01T09:00:00.000" ParentId="1" Body="&lt;p&gt;Trim the wick.&lt;/p&gt;"/>
</posts>
