<?xml version="1.0"?>
<section xmlns="http://docbook.org/ns/docbook">
  <title>The pump</title>
  <para>Run <command>sprig prime</command> after the tank has been empty. The pump then turns slowly
  until the air is out of the pipes, which protects its seals.</para>
</section>
